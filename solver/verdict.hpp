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

/// Whether some column improves the objective for ever, and tightens no constraint. The engines can miss such a ray
/// when its cost is tiny beside the others.
bool has_free_improvement(const Problem& problem);

/// Whether the model is unbounded once its logic is settled as at the feasible point x.
bool has_ray_from(const Model& model, std::span<const double> x, double seconds);

}  // namespace conecut
