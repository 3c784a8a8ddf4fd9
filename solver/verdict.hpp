#pragma once

#include <cmath>
#include <optional>

#include "conecut/result.hpp"

namespace conecut {

inline double relative_gap(std::optional<double> objective, double bound) {
  if (!objective) return infinity;
  if (*objective == bound) return 0.0;
  return *objective == 0.0 ? infinity : std::abs((*objective - bound) / *objective);
}

inline bool is_decided(Status status) {
  return status == Status::optimal || status == Status::infeasible || status == Status::unbounded;
}

}  // namespace conecut
