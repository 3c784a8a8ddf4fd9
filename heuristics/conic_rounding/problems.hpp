#pragma once

// Each of these problems begins with the columns and the rows of the pool's problem.

#include <vector>

#include "heuristics/conic_rounding/frame_pool.hpp"

namespace conecut::heuristics::conic_rounding {

/// The primal rounding problem: each cone's vector is a nonnegative sum of its rays. A linear restriction.
Problem inner_problem(const FramePool& pool);

/// The dual rounding problem: each cone's vector has a nonnegative product with its rays. A linear relaxation.
Problem outer_problem(const FramePool& pool);

/// A continuous problem whose optimum has new frames. It weighs the normalised objective, by `objective_weight` from
/// 0 to 1, against the extent of the cones' vectors along the frames of the pool.
Problem penalty_problem(const FramePool& pool, double objective_weight);

/// Strengthens the dual rounding problem `outer`, which stays a relaxation. A long cone t >= |u| is the projection of
/// sum s_i <= t with u_i^2 <= s_i t, where a frame gives a tangent for each i, and those of different frames combine.
/// Unless it is empty, `point` gets values for the new columns, which are feasible if it lies in the cones.
void disaggregate(const FramePool& pool, Problem& outer, std::vector<double>& point);

}  // namespace conecut::heuristics::conic_rounding
