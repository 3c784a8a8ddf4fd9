#pragma once

#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::presolve {

/// scale * x[column] + offset, or the offset alone if the column is -1.
struct ScaledColumn {
  double at(std::span<const double> x) const { return column < 0 ? offset : scale * x[column] + offset; }

  int column = -1;
  double scale = 0.0;
  double offset = 0.0;
};

/// A column's bounds, and the binary that holds it at one of them.
struct SwitchedRange {
  bool has_indicator() const { return indicator.column >= 0; }
  /// The share of the way from `off` to `full`. It lies between 0 and the indicator.
  ScaledColumn level(int column) const { return {column, 1.0 / (full - off), -off / (full - off)}; }

  double off = 0.0;   ///< the value while the indicator is 0; without an indicator, the bound nearer to zero
  double full = 0.0;  ///< the other bound
  ScaledColumn indicator{.offset = 1.0};  ///< a binary, its complement, or the constant 1
};

/// The range of each column, from its bounds and from the rows that it shares with one binary and nothing else.
/// A binary is its own indicator.
std::vector<SwitchedRange> switched_ranges(const Problem& problem, std::span<const double> lower,
                                           std::span<const double> upper);

}  // namespace conecut::presolve
