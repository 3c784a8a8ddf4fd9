#pragma once

#include <span>

#include "bcc/context.hpp"

namespace conecut::bcc {

/// Looks near an improving ray of a relaxation for one that moves the integer columns by whole numbers.
/// Such a ray and any feasible point prove the problem unbounded; the relaxation's own ray does not.
/// `ray` is empty where the relaxation failed without a bound.
bool has_integer_ray(const Context& context, std::span<const double> ray, Stats& stats);

}  // namespace conecut::bcc
