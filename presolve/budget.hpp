#pragma once

#include <cstdint>
#include <functional>
#include <utility>

namespace conecut::presolve {

/// Counts work in entries visited. Its limit keeps presolve linear in the size of any problem.
class Budget {
 public:
  Budget(std::int64_t limit, std::function<bool()> should_stop) : limit_(limit), should_stop_(std::move(should_stop)) {}

  /// Returns false once the work is over the limit, or the caller has asked for a stop.
  bool spend(std::int64_t work) {
    spent_ += work;
    if (spent_ >= next_poll_ && !exhausted_) {
      next_poll_ = spent_ + poll_interval;
      exhausted_ = spent_ > limit_ || (should_stop_ && should_stop_());
    }
    return !exhausted_;
  }

  std::int64_t spent() const { return spent_; }
  bool exhausted() const { return exhausted_; }

 private:
  static constexpr std::int64_t poll_interval = 20'000;  // well under a millisecond

  std::int64_t limit_;
  std::function<bool()> should_stop_;
  std::int64_t spent_ = 0;
  std::int64_t next_poll_ = 0;
  bool exhausted_ = false;
};

/// A part of the budget for a search that may find nothing. It starts small, and grows with each find.
class Allowance {
 public:
  Allowance(const Budget& budget, std::int64_t work) : budget_(budget), end_(budget.spent() + work) {}

  void extend(std::int64_t work) { end_ += work; }
  bool lasts() const { return budget_.spent() < end_ && !budget_.exhausted(); }

 private:
  const Budget& budget_;
  std::int64_t end_;
};

}  // namespace conecut::presolve
