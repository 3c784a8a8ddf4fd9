#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut {

/// terms'x + constant, over the columns of a problem.
struct Affine {
  static Affine of_column(int column, double factor = 1.0) { return {{{column, factor}}}; }
  static Affine of_cone_row(const Problem& problem, int row) {
    return {{problem.cone_rows[row].begin(), problem.cone_rows[row].end()}, problem.cone_offset[row]};
  }

  double at(std::span<const double> x) const { return constant + dot(terms, x); }
  bool is_constant() const { return terms.empty(); }
  bool depends_only_on(int column) const { return terms.empty() || (terms.size() == 1 && terms[0].index == column); }
  /// The value of a form that depends on one column at most.
  double along(double value) const { return constant + (terms.empty() ? 0.0 : terms[0].value * value); }

  Affine times(double factor) const;
  /// With sorted terms, and without what cancels to rounding noise.
  Affine plus(double factor, const Affine& other) const;
  /// Cheaper than plus(), but leaves repeated columns for normalize().
  Affine& add(double factor, const Affine& other) {
    for (const auto& [column, value] : other.terms) terms.push_back({column, factor * value});
    constant += factor * other.constant;
    return *this;
  }

  std::vector<Entry> terms = {};
  double constant = 0.0;
};

/// Of the coefficients.
inline double euclidean_norm(std::span<const Entry> terms) {
  double squares = 0.0;
  for (const Entry& term : terms) squares += term.value * term.value;
  return std::sqrt(squares);
}

/// Adds the row 0 <= form <= upper.
void require_nonnegative(Problem& problem, Affine form, double upper = infinity);

}  // namespace conecut
