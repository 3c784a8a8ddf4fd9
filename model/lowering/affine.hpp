#pragma once

#include <span>
#include <vector>

#include "conecut/extensions.hpp"

namespace conecut::lowering {

/// terms + constant, over the columns
struct Affine {
  std::vector<Entry> terms = {};
  double constant = 0.0;

  double value(std::span<const double> x) const { return constant + dot(terms, x); }
};

Affine scaled(Affine affine, double factor);
/// left + factor * right, without the coefficients that cancel to rounding noise.
Affine combined(const Affine& left, double factor, const Affine& right);

/// Bounds on the columns that hold at every feasible point.
using Box = std::vector<Interval>;

Interval range_of(const Affine& affine, const Box& box);

/// The bounds of the columns, tightened by a few rounds over the rows and cones. Integrality is not used.
Box implied_bounds(const Problem& problem);

}  // namespace conecut::lowering
