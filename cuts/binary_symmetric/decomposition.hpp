#pragma once

#include <cstdint>

#include "conecut/node.hpp"
#include "cuts/binary_symmetric/continuous_part.hpp"

namespace conecut::cuts::binary_symmetric {

/// Whether a few masters are likely to settle the problem, each much smaller than it.
bool decomposition_is_promising(const Problem& problem, const WeakCoupling& coupling);

/// Drewes and Pokutta's Algorithm 4.5, at the root: a master over the binaries gives a bound and an assignment, whose
/// subproblem gives a point and a symmetric cut. The node gets the points and the bounds, so the search goes on from
/// them if the work runs out. Returns the number of masters.
int decompose(NodeView& node, const WeakCoupling& coupling, ContinuousPart& part, std::int64_t work);

}  // namespace conecut::cuts::binary_symmetric
