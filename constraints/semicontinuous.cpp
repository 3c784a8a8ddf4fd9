// For a variable that is zero or at least l > 0, the entries are its value x and its shortfall l - x. One of them must
// not be positive. The column's bounds do the rest, and its integrality makes it semi-integer.

#include <algorithm>

#include "constraints/handler.hpp"

namespace conecut::constraints {
namespace {

class SemicontinuousHandler final : public Handler {
 public:
  bool allows(int size) const override { return size == 2; }
  bool locks_down() const override { return false; }
  double violation(std::span<const double> v) const override { return std::max(std::min(v[0], v[1]), 0.0); }

  void propagate(std::span<Interval> ranges) const override {
    if (ranges[0].lower > least_nonzero) {
      ranges[1] = nonpositive;
    } else if (ranges[1].lower > least_nonzero) {
      ranges[0] = nonpositive;
    }
  }

  std::vector<Ranges> branch(std::span<const double> /*v*/, std::span<const Interval> ranges) const override {
    if (ranges[0].upper <= 0.0 || ranges[1].upper <= 0.0) return {};
    return {Ranges{nonpositive, Interval()}, Ranges{Interval(), nonpositive}};
  }

 private:
  static constexpr Interval nonpositive{-infinity, 0.0};
};

}  // namespace

const Handler& semicontinuous_handler() {
  static const SemicontinuousHandler handler;
  return handler;
}

}  // namespace conecut::constraints
