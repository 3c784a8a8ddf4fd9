#pragma once

#include <vector>

#include "presolve/lattice/integers.hpp"

namespace conecut::presolve::lattice {

/// What a problem says of a form with whole coefficients.
struct Constraint {
  /// Multiplies the form by a number that is not zero, and which leaves it whole.
  void scale(Integer numerator, Integer denominator);
  /// Divides by the common factor, and makes the first coefficient positive.
  void make_primitive();
  /// Takes on what is known of the same form.
  void merge(const Constraint& other);
  bool is_limited_below() const { return is_held_below || lower > -infinity; }
  bool is_limited_above() const { return is_held_above || upper < infinity; }

  std::vector<Term> terms;
  /// Hold at every feasible point, to within `error`.
  double lower = -infinity, upper = infinity;
  double error = 0.0;
  /// Whether a cost, a cone or an unbounded column resists a fall or a rise of the form, though no number limits it.
  bool is_held_below = false, is_held_above = false;
  /// A change of the form that changes its source by 1.
  double unit = 1.0;
};

/// The rows, cone entries and objective that have rational coefficients and a column that is `wide`, after equations
/// have eliminated continuous columns from them. Each form comes once. With `uses_unit_pivots`, wide columns go too,
/// where their coefficient is 1 or -1. Throws TooLarge.
std::vector<Constraint> project(const Problem& problem, const std::vector<bool>& wide, bool uses_unit_pivots,
                                double tolerance, Budget& budget);

/// Merges the constraints on equal forms, which must be primitive.
void merge_equal_forms(std::vector<Constraint>& constraints);

}  // namespace conecut::presolve::lattice
