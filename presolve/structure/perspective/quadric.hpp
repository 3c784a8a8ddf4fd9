#pragma once

#include <span>
#include <vector>

#include "model/affine.hpp"

namespace conecut::presolve::perspective {

/// weight (z - centre)^2 for a column z.
struct Square {
  int column = 0;
  double weight = 0.0;
  double centre = 0.0;

  double at(double z) const { return weight * (z - centre) * (z - centre); }
  Affine root() const;
};

/// ||rest||^2 + squares + constant <= first * second, with both heads nonnegative.
struct Quadric {
  Affine first;
  Affine second;         ///< the constant head, if there is one
  bool is_norm = false;  ///< the heads are the same
  std::vector<Affine> rest;
  std::vector<Square> squares;  ///< at most one for a column
  double constant = 0.0;

  /// A paraboloid, an ellipsoid, or a cylinder over one of them.
  bool has_constant_head() const { return second.is_constant(); }
  const Square* square_of(int column) const;
};

Quadric quadric_of(const Problem& problem, const Cone& cone);

/// The line through (floor, at_floor) and (floor + 1, at_ceiling), as a form in the column.
Affine secant(int column, double floor, double at_floor, double at_ceiling);

}  // namespace conecut::presolve::perspective
