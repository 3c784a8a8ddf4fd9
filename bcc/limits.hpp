#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <utility>

#include "conecut/result.hpp"

namespace conecut::bcc {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// The reasons to stop that come from outside the search. Once reached, a limit stays reached.
class Limits {
 public:
  Limits(double time_limit, const std::atomic<bool>& stop) : time_limit_(time_limit), stop_(stop) {}

  std::optional<Status> reached() const {
    if (stop_.load(std::memory_order_relaxed)) return Status::interrupted;
    if (clock_.seconds() >= time_limit_) return Status::time_limit;
    if (condition_ && condition_()) return Status::node_limit;
    return std::nullopt;
  }
  bool should_stop() const { return reached().has_value(); }
  double seconds() const { return clock_.seconds(); }

  /// The same clock and stop flag, for a search within this one.
  Limits nested() const {
    Limits limits = *this;
    limits.condition_ = {};
    return limits;
  }
  /// A further reason to stop, which counts as a node limit.
  void set_condition(std::function<bool()> condition) { condition_ = std::move(condition); }

 private:
  std::function<bool()> condition_;
  Stopwatch clock_;
  double time_limit_;
  const std::atomic<bool>& stop_;
};

}  // namespace conecut::bcc
