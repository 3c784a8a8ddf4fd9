#pragma once

#include <span>
#include <vector>

#include "conecut/node.hpp"
#include "cones/norm_view.hpp"
#include "model/affine.hpp"

namespace conecut::presolve {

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

/// A sum of squares of forms in a few columns, as a dense symmetric matrix.
struct Gram {
  explicit Gram(std::size_t size) : order(size), values(size * size) {}

  void add_square(std::span<const double> form);
  /// `place_of` gives each column's row of the matrix.
  void add_square(std::span<const Entry> terms, auto place_of) {
    std::vector<double> form(order);
    for (const auto& [column, value] : terms) form[place_of(column)] = value;
    add_square(form);
  }
  double& operator()(std::size_t i, std::size_t j) { return values[i * order + j]; }
  double operator()(std::size_t i, std::size_t j) const { return values[i * order + j]; }

  std::size_t order;
  std::vector<double> values;  ///< by rows
};

/// The columns that the forms have, in order.
std::vector<int> columns_of(std::span<const Affine> forms);

ConeBlock cone_of(NormView norm, std::span<const Affine> entries, int replaces_cone = -1);

/// The line through (floor, at_floor) and (floor + 1, at_ceiling), as a form in the column.
Affine secant(int column, double floor, double at_floor, double at_ceiling);

}  // namespace conecut::presolve
