#pragma once

#include <cstdint>

namespace conecut::bcc {

/// What a relaxation keeps of a node's solve. The node's children share it.
class Memento {
 public:
  Memento() = default;
  Memento(const Memento&) = delete;
  Memento& operator=(const Memento&) = delete;
  virtual ~Memento() = default;

  virtual std::int64_t bytes() const = 0;
};

}  // namespace conecut::bcc
