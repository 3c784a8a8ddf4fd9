#pragma once

#include "conecut/problem.hpp"

namespace conecut::testing {

/// The least objective under the bounds and rows, whose data must be whole numbers, by Fourier-Motzkin elimination in
/// exact arithmetic. It is infinite if they are infeasible, and minus that if they leave it unbounded.
double linear_optimum(const Problem& problem);

}  // namespace conecut::testing
