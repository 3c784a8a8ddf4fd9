#pragma once

#include <vector>

#include "conecut/problem.hpp"

namespace conecut::testing {

struct Planted {
  Problem problem;
  std::vector<double> point;  ///< feasible, unless the recipe spoils it
};

struct Recipe {
  double integer_share = 0.3;  ///< integer columns have a few values each, so that they can be enumerated
  double spoil_share = 0.0;    ///< of constraints that are moved off the planted point
  int max_columns = 8;
};

/// A small problem around a known point, rich in tight sides, copies, parallel lines and degenerate cones.
Planted random_problem(unsigned seed, const Recipe& recipe);

/// The points of a box of integers that satisfy a problem.
std::vector<std::vector<double>> feasible_integer_points(const Problem& problem);

}  // namespace conecut::testing
