#pragma once

#include "conecut/model.hpp"
#include "tests/stress/awkward_problem.hpp"

namespace conecut::stress {

/// Makes random changes that keep the optimum, as a minimisation, and moves the known solution along.
Model disguise(KnownProblem& known, Dice& dice);

}  // namespace conecut::stress
