// The entries are `on`, which is 0 or 1, and then one or more excesses. Where `on` is 1, no excess is positive.

#include <algorithm>

#include "constraints/handler.hpp"

namespace conecut::constraints {
namespace {

class IndicatorHandler final : public Handler {
 public:
  bool allows(int size) const override { return size >= 2; }
  bool locks_down() const override { return false; }

  double violation(std::span<const double> v) const override {
    return std::max(v[0], 0.0) * std::max(std::ranges::max(v.subspan(1)), 0.0);
  }

  void propagate(std::span<Interval> ranges) const override {
    const auto is_positive = [](Interval range) { return range.lower > least_nonzero; };
    if (is_positive(ranges[0])) {
      std::ranges::fill(ranges.subspan(1), Interval{-infinity, 0.0});
    } else if (std::ranges::any_of(ranges.subspan(1), is_positive)) {
      ranges[0] = {-infinity, 0.0};
    }
  }

  std::vector<Ranges> branch(std::span<const double> v, std::span<const Interval> ranges) const override {
    const auto is_nonpositive = [](Interval range) { return range.upper <= 0.0; };
    if (is_nonpositive(ranges[0]) || std::ranges::all_of(ranges.subspan(1), is_nonpositive)) return {};
    Ranges off(v.size()), on(v.size(), {-infinity, 0.0});
    off[0].upper = 0.0;
    on[0] = {1.0, infinity};
    return {off, on};
  }
};

}  // namespace

const Handler& indicator_handler() {
  static const IndicatorHandler handler;
  return handler;
}

}  // namespace conecut::constraints
