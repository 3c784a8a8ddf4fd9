#pragma once

#include <vector>

#include "heuristics/conic_rounding/frame_pool.hpp"

namespace conecut::heuristics::conic_rounding {

/// Strengthens the dual rounding problem `outer`, which stays a relaxation. A long cone t >= |u| is the projection of
/// sum s_i <= t with u_i^2 <= s_i t, where a frame gives a tangent for each i, and those of different frames combine.
/// Unless it is empty, `point` gets values for the new columns, which are feasible if it lies in the cones.
void disaggregate(const FramePool& pool, Problem& outer, std::vector<double>& point);

}  // namespace conecut::heuristics::conic_rounding
