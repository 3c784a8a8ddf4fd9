#include "cones/norm_view.hpp"

#include <cmath>
#include <numeric>

namespace conecut {

void NormView::reflect(std::span<double> v) const {
  if (is_rotated()) std::swap(v[0], v[1]);
  for (double& entry : v.subspan(heads)) entry = -entry;
}

bool NormView::make_extreme(std::span<double> dual) const {
  const double tail = length(dual.subspan(heads));
  if (!is_rotated()) return (dual[0] = tail) > 0.0;
  const int larger = dual[0] >= dual[1] ? 0 : 1;
  if (tail == 0.0 || dual[larger] <= 0.0) return false;
  dual[1 - larger] = tail * tail / (2.0 * dual[larger]);
  return true;
}

double length(std::span<const double> v) { return std::sqrt(std::inner_product(v.begin(), v.end(), v.begin(), 0.0)); }

double bound_tail(std::span<Interval> tail, double capacity) {
  // A square root magnifies the rounding error of a difference of squares, so that difference is widened first.
  constexpr double margin = 1e-12;
  const auto least_square = [](Interval entry) {
    const double distance = std::max({entry.lower, -entry.upper, 0.0});
    return distance * distance;
  };
  double used = 0.0;
  for (const Interval& entry : tail) used += least_square(entry);
  for (Interval& entry : tail) {
    const double radius = std::sqrt(std::max(capacity * (1.0 + margin) - used + least_square(entry), 0.0));
    entry = {-radius, radius};
  }
  return used;
}

}  // namespace conecut
