#pragma once

#include "conecut/problem.hpp"

namespace conecut::cuts::semidefinite {

/// Bounds that hold at every point of a problem.
struct Enclosure {
  std::vector<double> lower, upper;
};

/// The problem's bounds, with missing ones filled in where its rows and cones imply them.
Enclosure enclose(const Problem& problem);

}  // namespace conecut::cuts::semidefinite
