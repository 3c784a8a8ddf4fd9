#pragma once

#include "model/lowering/extended_problem.hpp"
#include "model/lowering/squares.hpp"

namespace conecut::lowering {

/// Adds `squares` <= 0 as a cone, if it has one negative square and the box rules out one of the two nappes.
bool add_hidden_cone(Squares squares, ExtendedProblem& target);

}  // namespace conecut::lowering
