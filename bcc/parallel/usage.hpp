#pragma once

namespace conecut::bcc {

/// How the threads of a search spent their time, in seconds.
struct Usage {
  Usage& operator+=(const Usage& other) {
    helping += other.helping;
    idle += other.idle;
    synchronising += other.synchronising;
    return *this;
  }

  double helping = 0.0;  ///< the lifetimes of the further threads, of which the other two are in part
  double idle = 0.0;
  double synchronising = 0.0;
};

}  // namespace conecut::bcc
