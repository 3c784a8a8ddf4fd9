#pragma once

#include "conecut/problem.hpp"
#include "presolve/postsolve.hpp"

namespace conecut::presolve::perspective {

struct Finds {
  int cones = 0;  ///< replaced by their perspectives
  int sums = 0;   ///< sums of squares that were first taken apart, with a new column for each switch
};

/// Replaces cones by their perspectives. The points with integral binaries stay the same.
Finds reformulate(Problem& problem, Postsolve& postsolve);

}  // namespace conecut::presolve::perspective
