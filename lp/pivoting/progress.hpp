#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "lp/simplex.hpp"

namespace conecut::lp {

/// Counts iterations, and knows when a solve must stop.
class Progress {
 public:
  explicit Progress(const std::function<bool()>& should_stop) : should_stop_(should_stop) {}

  /// After `patience` iterations the solve counts as cycling.
  void start(std::int64_t iteration_limit, std::int64_t patience) {
    first_iteration_ = iterations_;
    limit_ = iteration_limit;
    patience_ = patience;
  }
  void count_iteration() { ++iterations_; }
  std::int64_t iterations() const { return iterations_; }
  std::int64_t iterations_left() const { return limit_ - (iterations_ - first_iteration_); }

  std::optional<Status> reason_to_stop(std::int64_t work) {
    if (iterations_left() <= 0) return Status::iteration_limit;
    if (iterations_ - first_iteration_ > patience_) return Status::failed;
    if (work < next_poll_ || !should_stop_) return std::nullopt;
    if (should_stop_()) return Status::interrupted;
    next_poll_ = work + work_between_polls;
    return std::nullopt;
  }

 private:
  static constexpr std::int64_t work_between_polls = 50'000;

  const std::function<bool()>& should_stop_;
  std::int64_t iterations_ = 0;
  std::int64_t first_iteration_ = 0;
  std::int64_t limit_ = 0;
  std::int64_t patience_ = 0;
  std::int64_t next_poll_ = 0;
};

/// A number in [1, 2) that looks random, for perturbations.
inline double jitter(std::int64_t seed) {
  std::uint64_t bits = static_cast<std::uint64_t>(seed + 1) * 0x9e3779b97f4a7c15U;
  bits = (bits ^ (bits >> 31)) * 0xbf58476d1ce4e5b9U;
  return 1.0 + static_cast<double>(bits >> 11) * 0x1p-53;
}

}  // namespace conecut::lp
