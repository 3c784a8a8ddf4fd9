#pragma once

#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::cuts {

/// terms'x <= rhs, with each column at most once.
struct Inequality {
  std::vector<Entry> terms;
  double rhs = 0.0;
};

/// The bounds and integrality under which a cut must hold.
struct ColumnDomains {
  bool is_binary(int column) const { return integer[column] && lower[column] == 0.0 && upper[column] == 1.0; }

  std::span<const double> lower;
  std::span<const double> upper;
  const std::vector<bool>& integer;
};

/// The distance by which x violates the inequality; negative if x satisfies it.
double efficacy(const Inequality& cut, std::span<const double> x);

/// Makes a cut fit for a relaxation without losing a point of the domains: removes fixed columns and tiny
/// coefficients, shrinks oversized ones, and scales to small integers or else to a largest coefficient near 1.
/// Returns false when that cannot be done, or too little is left. The cut must come in units in which its rounding
/// errors are negligible beside 1.
bool clean(Inequality& cut, const ColumnDomains& domains);

}  // namespace conecut::cuts
