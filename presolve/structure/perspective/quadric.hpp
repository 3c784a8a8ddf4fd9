#pragma once

#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::presolve::perspective {

/// terms'x + constant
struct Form {
  std::vector<Entry> terms = {};
  double constant = 0.0;

  double at(std::span<const double> x) const { return dot(terms, x) + constant; }
  bool is_constant() const { return terms.empty(); }
  bool depends_only_on(int column) const { return terms.empty() || (terms.size() == 1 && terms[0].index == column); }
  /// The value of a form that depends on one column at most.
  double along(double value) const { return constant + (terms.empty() ? 0.0 : terms[0].value * value); }
  Form times(double factor) const;
  Form plus(double factor, const Form& other) const;
};

/// weight (z - centre)^2 for a column z.
struct Square {
  int column = 0;
  double weight = 0.0;
  double centre = 0.0;

  double at(double z) const { return weight * (z - centre) * (z - centre); }
  Form root() const;
};

/// ||rest||^2 + squares + constant <= first * second, with both heads nonnegative.
struct Quadric {
  Form first;
  Form second;           ///< the constant head, if there is one
  bool is_norm = false;  ///< the heads are the same
  std::vector<Form> rest;
  std::vector<Square> squares;  ///< at most one for a column
  double constant = 0.0;

  /// A paraboloid, an ellipsoid, or a cylinder over one of them.
  bool has_constant_head() const { return second.is_constant(); }
  const Square* square_of(int column) const;
};

Quadric quadric_of(const Problem& problem, const Cone& cone);

/// The line through (floor, at_floor) and (floor + 1, at_ceiling), as a form in the column.
Form secant(int column, double floor, double at_floor, double at_ceiling);

}  // namespace conecut::presolve::perspective
