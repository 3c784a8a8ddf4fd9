#pragma once

#include <span>
#include <vector>

#include "conecut/model.hpp"
#include "conecut/result.hpp"

namespace conecut {

double value_of(const QuadraticRow& row, std::span<const double> x);
/// Normalized.
std::vector<Entry> gradient_of(const QuadraticRow& row, std::span<const double> x);

// Each of these takes the duals of a minimisation, fills in their reduced costs from the model's own data, and returns
// whether they pass. The bounds are those of `settled`.

/// The check is of the dual equation, the signs and complementarity, at x.
bool complete_optimal_duals(const Model& model, const Problem& settled, std::span<const double> x, Duals& duals);
/// The check is that the sum of the constraints is a contradiction. The ray is scaled to a largest entry of 1.
bool complete_farkas_ray(const Model& model, const Problem& settled, Duals& ray);

/// Multiplies every dual.
void scale(Duals& duals, double factor);

}  // namespace conecut
