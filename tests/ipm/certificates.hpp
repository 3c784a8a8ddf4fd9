#pragma once

#include "ipm/engine.hpp"

namespace conecut::testing {

// Each of these says how far a certificate is from its definition, relative to its size; 0 is exact.

/// Primal feasibility, dual feasibility and the duality gap.
double optimality_error(const Problem& problem, const ipm::Solution& solution);
/// Of the duals, as a proof that no point is feasible.
double farkas_error(const Problem& problem, const ipm::Solution& solution);
/// Of a direction that must keep every constraint and lower the objective.
double ray_error(const Problem& problem, std::span<const double> ray);

}  // namespace conecut::testing
