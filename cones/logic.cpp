#include "cones/logic.hpp"

#include <functional>
#include <vector>

namespace conecut {
namespace {

class LogicCone final : public ConeType {
 public:
  bool allows(int size, In parameters) const override {
    return size >= 1 && std::ssize(parameters) == size && constraints::is_known(parameters[0]) &&
           LogicView::of(parameters).handler().allows(size);
  }

  Monotony monotony(int /*entry*/, In parameters) const override {
    return LogicView::of(parameters).handler().locks_down() ? Monotony::none : Monotony::falling;
  }

  double violation(In v, In scales, In parameters) const override {
    std::vector<double> relative(v.size());
    std::ranges::transform(v, scales, relative.begin(), std::divides());
    return LogicView::of(parameters).handler().violation(relative);
  }

  // Zero is the only multiplier that is valid for every kind.
  bool separate(In /*v*/, Out /*cut*/, In /*parameters*/) const override { return false; }
  void move_into_dual(Out dual, In /*parameters*/) const override { std::ranges::fill(dual, 0.0); }

  void tighten(std::span<Interval> entries, In parameters) const override {
    LogicView::of(parameters).handler().propagate(entries);
  }
  bool propagates(In parameters) const override { return LogicView::of(parameters).is_enforced(); }
};

}  // namespace

const ConeType& logic_cone_type() {
  static const LogicCone type;
  return type;
}

}  // namespace conecut
