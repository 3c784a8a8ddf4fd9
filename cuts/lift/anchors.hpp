#pragma once

#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::cuts::lift {

/// An inequality terms'x + offset >= 0 of the relaxation that limits `column` on one side. Its multiples take up the
/// error that inexact duals leave on that column.
struct Anchor {
  int column = 0;
  double pivot = 0.0;  ///< the coefficient of `column` among the terms
  std::vector<Entry> terms;
  double offset = 0.0;
};

/// A column's anchor is its bound nearest to x. For a free column it is a row, or a cone's head less one other entry,
/// and its other columns come later in the list. A column that nothing limits is left out.
std::vector<Anchor> find_anchors(const Problem& relaxation, std::span<const double> x);

}  // namespace conecut::cuts::lift
