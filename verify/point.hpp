#pragma once

#include <span>

#include "conecut/model.hpp"
#include "verify/exact.hpp"

namespace conecut::verify {

/// Refuses a point whose integers are not whole, or that misses a constraint by more than the tolerance allows.
/// Returns its objective, as a minimisation.
Exact check_point(const Model& model, std::span<const double> x, double tolerance, bool is_relaxed);

}  // namespace conecut::verify
