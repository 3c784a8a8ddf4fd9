#include "bcc/cone_intervals.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::bcc {
namespace {

// A square root magnifies the rounding error of a difference of squares, so that difference is widened first.
constexpr double cancellation_margin = 1e-12;
// Keeps a division by a head that is zero but for rounding from proving a huge bound.
constexpr double head_margin = 1e-6;

double least_square(Interval entry) {
  const double distance = std::max({entry.lower, -entry.upper, 0.0});
  return distance * distance;
}

/// Bounds each tail by ||tails||^2 <= capacity. Returns the least value of ||tails||^2.
double bound_tails(std::span<Interval> tails, double capacity) {
  double used = 0.0;
  for (const Interval& tail : tails) used += least_square(tail);
  for (Interval& tail : tails) {
    const double radius = std::sqrt(std::max(capacity * (1.0 + cancellation_margin) - used + least_square(tail), 0.0));
    tail = {-radius, radius};
  }
  return used;
}

}  // namespace

void imply_intervals(ConeKind kind, std::span<Interval> entries) {
  const double first = std::max(entries[0].upper, 0.0);
  switch (kind) {
    case ConeKind::quadratic:
      entries[0] = {std::sqrt(bound_tails(entries.subspan(1), first * first)), infinity};
      break;
    case ConeKind::rotated: {
      const double second = std::max(entries[1].upper, 0.0);
      const double capacity = first == 0.0 || second == 0.0 ? 0.0 : 2.0 * first * second;
      const double used = bound_tails(entries.subspan(2), capacity);
      entries[0] = {used / (2.0 * (second + head_margin)), infinity};
      entries[1] = {used / (2.0 * (first + head_margin)), infinity};
      break;
    }
  }
}

}  // namespace conecut::bcc
