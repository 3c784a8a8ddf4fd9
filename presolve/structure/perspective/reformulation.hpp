#pragma once

#include "conecut/problem.hpp"
#include "presolve/presolve.hpp"

namespace conecut::presolve::perspective {

struct Finds {
  int cones = 0;  ///< replaced by their perspectives
  int sums = 0;   ///< sums of squares that were first taken apart, with a new column for each switch
};

/// Replaces cones by their perspectives. The points with integral binaries stay the same. A problem with
/// other than second-order cones is left alone.
Finds reformulate(Problem& problem, Postsolve& postsolve, LimitCheck check = {});
/// The same after presolve, which then runs again: some of the new cones are rows in disguise.
Finds reformulate_and_tidy(Result& presolved, Settings settings);

}  // namespace conecut::presolve::perspective
