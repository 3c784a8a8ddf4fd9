#pragma once

#include <span>

#include "conecut/model.hpp"

namespace conecut {

enum class Integrality { enforced, relaxed };

/// The check of a point. With integrality enforced, rows and cones see the integers rounded.
/// A value that is not finite violates its bounds by infinity.
Violation worst_violation(const Problem& problem, std::span<const double> x, Integrality integrality);

/// The same with the model's extensions. With integrality relaxed, indicators, sets and semi-continuity do not count.
Violation worst_violation(const Model& model, std::span<const double> x, Integrality integrality);

}  // namespace conecut
