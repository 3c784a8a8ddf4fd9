#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "presolve/structure/structure.hpp"

namespace conecut::presolve {

/// weight * level^2, where |level| <= indicator and the indicator is 0 or 1. The inequalities hold for |level|, and
/// rise with it, so they hold for either sign of the level.
struct SwitchedSquare {
  /// The level with the sign of this factor.
  ScaledColumn signed_level(double factor) const {
    return factor < 0.0 ? ScaledColumn{level.column, -level.scale, -level.offset} : level;
  }
  bool is_binary() const { return level.column == indicator.column; }
  bool has_indicator() const { return indicator.column >= 0; }

  double weight = 0.0;
  ScaledColumn level;
  ScaledColumn indicator;
  bool is_two_sided = false;  ///< whether the level can be negative
};

/// A quadratic cone, read as head^2 >= constant + squares + rest. The rest is convex: the sum of the squares of
/// `other_rows`, less the diagonal that was split off them.
struct SwitchedNorm {
  int head_row = 0;  ///< among the cone rows
  double constant = 0.0;
  std::vector<SwitchedSquare> squares;
  std::vector<int> other_rows;
  std::vector<Entry> split_diagonal;  ///< by column
};

struct NormSearch {
  std::span<const double> lower;
  std::span<const double> upper;
  /// If given, a cone is passed over when its switched columns are continuous and little used at this point.
  std::span<const double> point = {};
};

/// The cones that have at least two squares with an indicator.
std::vector<SwitchedNorm> find_switched_norms(const Structure& structure, const NormSearch& search, std::int64_t& work);

}  // namespace conecut::presolve
