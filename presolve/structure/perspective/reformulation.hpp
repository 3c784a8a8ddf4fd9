#pragma once

#include "conecut/problem.hpp"
#include "presolve/presolve.hpp"

namespace conecut::presolve::perspective {

/// Replaces cones by their perspectives. The points with integral binaries stay the same. A problem with
/// other than second-order cones is left alone.
Finds reformulate(Problem& problem, Postsolve& postsolve, LimitCheck check = {});
/// The same after presolve, which then runs again: some of the new cones are rows in disguise.
int reformulate_and_tidy(Result& presolved, const Settings& settings);

}  // namespace conecut::presolve::perspective
