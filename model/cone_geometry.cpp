#include "model/cone_geometry.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

namespace conecut {
namespace {

double largest(std::span<const double> scales) { return scales.empty() ? 1.0 : std::ranges::max(scales); }

class QuadraticCone final : public ConeGeometry {
 public:
  int head_size() const override { return 1; }

  double violation(std::span<const double> v, std::span<const double> scales) const override {
    return std::max(length(v.subspan(1)) - v[0], 0.0) / largest(scales);
  }

  bool separate(std::span<const double> v, std::span<double> cut) const override {
    const double tail = length(v.subspan(1));
    if (tail <= v[0]) return false;
    cut[0] = 1.0;
    for (std::size_t i = 1; i < v.size(); ++i) cut[i] = tail > 0.0 ? -v[i] / tail : 0.0;
    return true;
  }

  void reflect(std::span<double> v) const override {
    for (double& entry : v.subspan(1)) entry = -entry;
  }

  void move_into_dual(std::span<double> dual) const override { dual[0] = std::max(dual[0], length(dual.subspan(1))); }

  bool make_extreme(std::span<double> dual) const override {
    dual[0] = length(dual.subspan(1));
    return dual[0] > 0.0;
  }
};

class RotatedCone final : public ConeGeometry {
 public:
  int head_size() const override { return 2; }

  // The least m with 2 (u + m a)(v + m b) >= (t - m c)^2, for the tail's norm t and the scales a, b and c.
  // One scale for all entries would let a large head hide a negative one.
  double violation(std::span<const double> v, std::span<const double> scales) const override {
    const double a = scales[0];
    const double b = scales[1];
    const double c = std::numbers::sqrt2 * largest(scales.subspan(2));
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
  bool separate(std::span<const double> v, std::span<double> cut) const override {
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

  void reflect(std::span<double> v) const override {
    std::swap(v[0], v[1]);
    for (double& entry : v.subspan(2)) entry = -entry;
  }

  void move_into_dual(std::span<double> dual) const override {
    const double least_equal_heads = length(dual.subspan(2)) / std::numbers::sqrt2;
    const int larger = dual[0] >= dual[1] ? 0 : 1;
    dual[larger] = std::max(dual[larger], least_equal_heads);
    const double least = least_equal_heads > 0.0 ? least_equal_heads * (least_equal_heads / dual[larger]) : 0.0;
    dual[1 - larger] = std::max(dual[1 - larger], least);
  }

  bool make_extreme(std::span<double> dual) const override {
    const double tail = length(dual.subspan(2));
    const int larger = dual[0] >= dual[1] ? 0 : 1;
    if (tail == 0.0 || dual[larger] <= 0.0) return false;
    dual[1 - larger] = tail * tail / (2.0 * dual[larger]);
    return true;
  }
};

}  // namespace

const ConeGeometry& geometry_of(ConeKind kind) {
  static const QuadraticCone quadratic;
  static const RotatedCone rotated;
  if (kind == ConeKind::rotated) return rotated;
  return quadratic;
}

double length(std::span<const double> v) { return std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0)); }

}  // namespace conecut
