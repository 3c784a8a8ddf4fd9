#include "relaxations/outer/facets.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace conecut::bcc {
namespace {

constexpr double quarter_turn = std::numbers::pi / 2;
constexpr double most_pairs = 2048;

// The error of a step h is at most (p - 1) h^2 / 8, on the diagonal. Below p = 2 it may instead be
// (1 - 1/p)^p h^p / p, at the axes. The thesis's (2.47) gives these as the limits for small h.
int intervals_for(double p, double accuracy) {
  constexpr double margin = 0.9;  // for large h
  double step = std::sqrt(8.0 * accuracy / (p - 1.0));
  if (p < 2.0) step = std::min(step, std::pow(p * accuracy, 1.0 / p) / (1.0 - 1.0 / p));
  return 2 * static_cast<int>(std::clamp(std::ceil(quarter_turn / (2.0 * margin * step)), 1.0, most_pairs));
}

}  // namespace

Facets::Facets(double p, double accuracy) : p_(p), intervals_(intervals_for(p, accuracy)) {}

Facets::Plane Facets::plane(int index) const {
  const double step = quarter_turn / intervals_;
  const std::array point{std::sin(step * (intervals_ - index)), std::sin(step * index)};
  // Powers of shares of the norm itself would multiply its rounding error by p.
  const double largest = std::max(point[0], point[1]);
  const Plane plane{std::pow(point[0] / largest, p_ - 1.0), std::pow(point[1] / largest, p_ - 1.0)};
  const double sum = (plane[0] * point[0] + plane[1] * point[1]) / largest;
  const double scale = std::pow(sum, 1.0 / p_) / sum;
  return {scale * plane[0], scale * plane[1]};
}

// The height rises up to the point's own angle and falls after it, so one of the two planes around it is the highest.
Facets::Plane Facets::highest_at(double a, double b) const {
  const int below = std::min(static_cast<int>(std::atan2(b, a) / quarter_turn * intervals_), intervals_ - 1);
  const Plane first = plane(below);
  const Plane second = plane(below + 1);
  return first[0] * a + first[1] * b >= second[0] * a + second[1] * b ? first : second;
}

}  // namespace conecut::bcc
