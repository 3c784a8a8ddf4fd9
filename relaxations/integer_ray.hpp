#pragma once

#include <functional>
#include <span>

#include "relaxations/conic/ipm_driver.hpp"

namespace conecut::bcc {

/// Looks near an improving ray of a relaxation for one that moves the integer columns by whole numbers.
/// Such a ray and any feasible point prove the problem unbounded; the relaxation's own ray does not.
/// `ray` is empty where the relaxation failed without a bound.
bool has_integer_ray(const Problem& problem, std::span<const double> ray, IpmDriver& driver,
                     const std::function<bool()>& should_stop);

}  // namespace conecut::bcc
