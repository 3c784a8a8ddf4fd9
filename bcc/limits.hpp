#pragma once

#include <atomic>
#include <chrono>
#include <optional>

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
    return std::nullopt;
  }
  bool should_stop() const { return reached().has_value(); }
  double seconds() const { return clock_.seconds(); }

 private:
  Stopwatch clock_;
  double time_limit_;
  const std::atomic<bool>& stop_;
};

}  // namespace conecut::bcc
