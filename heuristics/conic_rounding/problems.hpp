#pragma once

#include "heuristics/conic_rounding/frame_pool.hpp"

// Each of these problems begins with the columns and the rows of the pool's problem.

namespace conecut::heuristics::conic_rounding {

/// The primal rounding problem: each cone's vector is a nonnegative sum of its rays. A linear restriction.
Problem inner_problem(const FramePool& pool);

/// The dual rounding problem: each cone's vector has a nonnegative product with its rays. A linear relaxation.
Problem outer_problem(const FramePool& pool);

/// A continuous problem whose optimum has new frames. It weighs the normalised objective, by `objective_weight` from
/// 0 to 1, against the extent of the cones' vectors along the frames of the pool.
Problem penalty_problem(const FramePool& pool, double objective_weight);

}  // namespace conecut::heuristics::conic_rounding
