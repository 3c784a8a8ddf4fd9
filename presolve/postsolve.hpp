#pragma once

#include <optional>
#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::presolve {

struct AffineForm {
  std::vector<Entry> terms;
  double constant = 0.0;
};

/// The way between the original variables and the columns of the reduced problem.
class Postsolve {
 public:
  /// The original point for a reduced one, with the same objective value.
  std::vector<double> restore(std::span<const double> reduced) const;

  /// The reduced point for an original one. It is feasible and no worse when the original point is feasible.
  std::vector<double> reduce(std::span<const double> original) const;

  /// The original variable that a column stands for, or -1 for a column that presolve made.
  int original_of(int column) const;

  /// An original variable in terms of the columns. Always there under keep_variables_affine.
  std::optional<AffineForm> image_of(int variable) const;
};

}  // namespace conecut::presolve
