#pragma once

#include <cmath>
#include <optional>

#include <span>

#include "bcc/context.hpp"
#include "conecut/result.hpp"
#include "model/conic_form.hpp"

namespace conecut {

inline double relative_gap(std::optional<double> objective, double bound) {
  if (!objective) return infinity;
  if (*objective == bound) return 0.0;
  return *objective == 0.0 ? infinity : std::abs((*objective - bound) / *objective);
}

inline bool is_decided(Status status) {
  return status == Status::optimal || status == Status::infeasible || status == Status::unbounded;
}

Status status_of(const bcc::Conclusion& conclusion, const bcc::Incumbent& incumbent);

/// Whether an optimum owes much of its value to the change that made a rounded objective convex. Such a change gives
/// an unbounded model an optimum far away.
bool rests_on_rounding(const ConicForm& form, const Result& result);

}  // namespace conecut
