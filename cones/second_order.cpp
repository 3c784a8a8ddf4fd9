#include <algorithm>
#include <cmath>

#include "cones/norm_view.hpp"

namespace conecut {
namespace {

/// v0 >= ||v1, v2, ...||
class SecondOrderCone final : public ConeType {
 public:
  bool allows(int size, In /*parameters*/) const override { return size >= 1; }
  Monotony monotony(int entry, In /*parameters*/) const override {
    return entry < 1 ? Monotony::rising : Monotony::none;
  }
  bool propagates(In /*parameters*/) const override { return true; }

  double violation(In v, In scales, In /*parameters*/) const override {
    return std::max(length(v.subspan(1)) - v[0], 0.0) / std::ranges::max(scales);
  }

  bool separate(In v, Out cut, In /*parameters*/) const override {
    const double tail = length(v.subspan(1));
    if (tail <= v[0]) return false;
    cut[0] = 1.0;
    for (std::size_t i = 1; i < v.size(); ++i) cut[i] = tail > 0.0 ? -v[i] / tail : 0.0;
    return true;
  }

  void move_into_dual(Out dual, In /*parameters*/) const override {
    dual[0] = std::max(dual[0], length(dual.subspan(1)));
  }

  void tighten(std::span<Interval> entries, In /*parameters*/) const override {
    const double head = std::max(entries[0].upper, 0.0);
    entries[0] = {std::sqrt(bound_tail(entries.subspan(1), head * head)), infinity};
  }
};

}  // namespace

const ConeType& second_order_cone_type() {
  static const SecondOrderCone type;
  return type;
}

}  // namespace conecut
