#pragma once

#include <span>
#include <vector>

#include "model/lowering/extended_problem.hpp"

namespace conecut::lowering {

/// Writes each cone with a head that its indicator frees. Returns those that are p-norms, which are yet to be lowered.
std::vector<NormCone> lower_indicator_cones(std::span<const IndicatorCone> cones, ExtendedProblem& target);

}  // namespace conecut::lowering
