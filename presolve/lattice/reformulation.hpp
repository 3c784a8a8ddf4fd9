#pragma once

#include <optional>

#include "presolve/presolve.hpp"

namespace conecut::presolve::lattice {

/// Branching on unbounded integers need not end: 2x - 2y = 1 has a solution in every node. This solves the equations
/// over such columns exactly, and gives the problem in a reduced basis of their solutions, or finds that there are
/// none. Nothing when the problem has no such columns, or gains nothing. With `keep_variables_affine` it only looks for
/// infeasibility. `enabled` does not matter.
std::optional<Result> reformulate(const Problem& problem, const Settings& settings);

/// Changes the integers of a quadratic objective to a reduced basis. Returns how many they are.
int reduce_least_squares(Result& presolved, const Settings& settings);

}  // namespace conecut::presolve::lattice
