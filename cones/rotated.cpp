#include <algorithm>
#include <cmath>
#include <numbers>

#include "cones/norm_view.hpp"

namespace conecut {
namespace {

/// 2 v0 v1 >= ||v2, v3, ...||^2 with v0, v1 >= 0
class RotatedCone final : public ConeType {
 public:
  bool allows(int size, In /*parameters*/) const override { return size >= 2; }
  Monotony monotony(int entry, In /*parameters*/) const override {
    return entry < 2 ? Monotony::rising : Monotony::none;
  }
  bool propagates(In /*parameters*/) const override { return true; }

  // The least m with 2 (u + m a)(v + m b) >= (t - m c)^2, for the tail's norm t and the scales a, b and c.
  // One scale for all entries would let a large head hide a negative one.
  double violation(In v, In scales, In /*parameters*/) const override {
    const double a = scales[0];
    const double b = scales[1];
    const double c = std::numbers::sqrt2 * (scales.size() > 2 ? std::ranges::max(scales.subspan(2)) : 1.0);
    const double floor = std::max({0.0, -v[0] / a, -v[1] / b});
    const double first = std::max(v[0] + floor * a, 0.0);
    const double second = std::max(v[1] + floor * b, 0.0);
    const double tail = length(v.subspan(2)) - floor * c;
    const double shortfall = tail * tail - 2.0 * first * second;
    if (tail <= 0.0 || shortfall <= 0.0) return floor;
    const double slope = first * b + second * a + tail * c;
    const double curvature = 2.0 * a * b - c * c;
    return floor + shortfall / (slope + std::sqrt(std::max(slope * slope + curvature * shortfall, 0.0)));
  }

  // The tangent plane of the same cone written as u + v >= ||u - v, sqrt(2) w||.
  bool separate(In v, Out cut, In /*parameters*/) const override {
    const double tail = length(v.subspan(2));
    if (v[0] >= 0.0 && v[1] >= 0.0 && 2.0 * v[0] * v[1] >= tail * tail) return false;
    const double difference = v[0] - v[1];
    const double radius = std::hypot(difference, std::numbers::sqrt2 * tail);
    if (radius == 0.0) {
      std::ranges::fill(cut, 0.0);
      cut[0] = 1.0;
      return true;
    }
    // radius - |difference| would cancel, so the smaller weight comes from the product of the two.
    const double large = radius + std::abs(difference);
    const double small = 2.0 * tail * tail / large;
    cut[0] = (difference > 0.0 ? small : large) / radius;
    cut[1] = (difference > 0.0 ? large : small) / radius;
    for (std::size_t i = 2; i < v.size(); ++i) cut[i] = -2.0 * v[i] / radius;
    return true;
  }

  void move_into_dual(Out dual, In /*parameters*/) const override {
    const double least_equal_heads = length(dual.subspan(2)) / std::numbers::sqrt2;
    const int larger = dual[0] >= dual[1] ? 0 : 1;
    dual[larger] = std::max(dual[larger], least_equal_heads);
    const double least = least_equal_heads > 0.0 ? least_equal_heads * (least_equal_heads / dual[larger]) : 0.0;
    dual[1 - larger] = std::max(dual[1 - larger], least);
  }

  void tighten(std::span<Interval> entries, In /*parameters*/) const override {
    // Keeps a division by a head that is zero but for rounding from proving a huge bound.
    constexpr double margin = 1e-6;
    const double first = std::max(entries[0].upper, 0.0), second = std::max(entries[1].upper, 0.0);
    const double used = bound_tail(entries.subspan(2), first == 0.0 || second == 0.0 ? 0.0 : 2.0 * first * second);
    entries[0] = {used / (2.0 * (second + margin)), infinity};
    entries[1] = {used / (2.0 * (first + margin)), infinity};
  }
};

}  // namespace

const ConeType& rotated_cone_type() {
  static const RotatedCone type;
  return type;
}

}  // namespace conecut
