#pragma once

#include "model/lowering/extended_problem.hpp"

namespace conecut::lowering {

/// Writes indicators, special ordered sets and semi-continuity with binaries.
void lower_logic(const Extensions& extensions, ExtendedProblem& target);

}  // namespace conecut::lowering
