#pragma once

#include <vector>

#include "conecut/problem.hpp"

namespace conecut::testing {

struct Enumerated {
  Problem problem;
  std::vector<std::vector<double>> points;  ///< all that are feasible
};

/// A small problem of mostly binary columns, rich in packings, knapsacks, big-M rows and switched cones.
/// An equality ties each continuous column to the integer ones, so that all points can be listed.
Enumerated binary_problem(unsigned seed, int integers, int continuous);

}  // namespace conecut::testing
