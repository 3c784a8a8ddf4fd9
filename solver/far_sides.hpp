#pragma once

#include <vector>

#include "conecut/problem.hpp"

namespace conecut {

// Modellers write a huge bound or side where they mean none. It would set the scale of everything that it meets, so a
// solve first goes without. That is a relaxation, and its points are checked against the whole model as always.

/// The sizes from which on sides may be left out, least first. Empty for a problem without huge sides.
std::vector<double> horizons_of(const Problem& problem);

/// Without the upper bounds and sides from `horizon` up, and the lower ones from minus that down.
Problem without_far_sides(Problem problem, double horizon);

}  // namespace conecut
