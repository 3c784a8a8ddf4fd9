#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

namespace conecut::bcc {

/// Runs errands in their order on a thread of its own, so that a slow callback or disk holds up no worker.
class Courier {
 public:
  Courier() : thread_(&Courier::run, this) {}
  Courier(const Courier&) = delete;
  Courier& operator=(const Courier&) = delete;
  /// Drops what has not begun.
  ~Courier();

  /// Waits only while the backlog is full. Throws what an earlier errand threw.
  void send(std::function<void()> errand);
  bool is_behind();
  /// Waits for all errands, and throws what one threw.
  void finish();

 private:
  void run();

  std::mutex mutex_;
  std::condition_variable has_errand_, has_room_;
  std::deque<std::function<void()>> errands_;  // the first may be under way
  std::exception_ptr failure_;
  bool is_dismissed_ = false;
  std::thread thread_;
};

}  // namespace conecut::bcc
