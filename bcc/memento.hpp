#pragma once

#include <cstdint>
#include <memory>

namespace conecut::bcc {

/// What a relaxation keeps of a node's solve. The node's children share it.
class Memento {
 public:
  Memento() = default;
  Memento(const Memento&) = delete;
  Memento& operator=(const Memento&) = delete;
  virtual ~Memento() {
    if (total_) *total_ -= bytes_;
  }

 private:
  friend class MementoBudget;

  std::shared_ptr<std::int64_t> total_;
  std::int64_t bytes_ = 0;
};

/// Counts the memory of the mementos that are alive.
class MementoBudget {
 public:
  explicit MementoBudget(double megabytes) : most_bytes_(1e6 * megabytes) {}

  bool is_spent() const { return static_cast<double>(*total_) >= most_bytes_; }
  void charge(Memento& memento, std::int64_t bytes) {
    constexpr std::int64_t overhead = 128;
    memento.total_ = total_;
    memento.bytes_ = bytes + overhead;
    *total_ += memento.bytes_;
  }

 private:
  double most_bytes_;
  std::shared_ptr<std::int64_t> total_ = std::make_shared<std::int64_t>();
};

}  // namespace conecut::bcc
