#pragma once

#include <span>
#include <vector>

#include "conecut/node.hpp"

namespace conecut::bcc {

/// constant + terms'x
struct AffineForm {
  static AffineForm of_column(int column) { return {{{column, 1.0}}, 0.0}; }
  static AffineForm of_cone_row(const Problem& problem, int row) {
    return {{problem.cone_rows[row].begin(), problem.cone_rows[row].end()}, problem.cone_offset[row]};
  }

  double at(std::span<const double> x) const { return constant + dot(terms, x); }

  /// Leaves repeated columns for normalize().
  AffineForm& add(double factor, const AffineForm& other) {
    for (const auto& [column, value] : other.terms) terms.push_back({column, factor * value});
    constant += factor * other.constant;
    return *this;
  }

  std::vector<Entry> terms;
  double constant = 0.0;
};

/// Adds the row 0 <= form <= upper.
inline void require_nonnegative(Problem& problem, AffineForm form, double upper = infinity) {
  normalize(form.terms);
  problem.add_row(form.terms, -form.constant, upper - form.constant);
}

}  // namespace conecut::bcc
