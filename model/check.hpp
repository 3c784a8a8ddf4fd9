#pragma once

#include <span>

#include "conecut/model.hpp"

namespace conecut {

/// What doubles leave of a sum of inexact terms, after the data's own rounding and a solve, relative to those terms.
inline constexpr double data_rounding = 1e-12;

enum class Integrality { enforced, relaxed };

/// The check of a point. With integrality enforced, rows and cones see the integers rounded.
/// A value that is not finite violates its bounds by infinity.
Violation worst_violation(const Problem& problem, std::span<const double> x, Integrality integrality);

/// The same with the model's extensions. With integrality relaxed, indicators, sets and semi-continuity do not count.
Violation worst_violation(const Model& model, std::span<const double> x, Integrality integrality);

/// What the objective gains, to first order, from the violations of rows and cones at x, as the duals value them.
double price_of_violations(const Problem& problem, std::span<const double> x, std::span<const double> row_duals,
                           std::span<const double> cone_duals);

/// Sets to zero each value that gains the objective more than `least_gain`, though it is lost in the rounding of a
/// constraint that holds it.
void drop_gainful_noise(const Problem& problem, std::span<double> x, double least_gain);

}  // namespace conecut
