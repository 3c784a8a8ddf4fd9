#pragma once

#include <span>

#include "cones/p_norm.hpp"

namespace conecut::power {

/// The weights are positive, and only their ratios matter. A negative value counts as zero.
double geometric_mean(std::span<const double> values, std::span<const double> weights);

// How far `v` is outside the cone, relative to the `scales` of its entries; 0 inside.

double norm_violation(std::span<const double> v, std::span<const double> scales, double p);
double power_violation(std::span<const double> v, std::span<const double> scales, std::span<const double> weights);

}  // namespace conecut::power
