#pragma once

#include <optional>
#include <span>
#include <vector>

#include "bcc/context.hpp"
#include "relaxations/conic/ipm_driver.hpp"

namespace conecut::bcc {

/// Drewes and Ulbrich's problem for integers that admit no point: minimise the amount by which the cones' heads must
/// rise. It has an interior, so its duals exist, and their tangents exclude those integers.
class FeasibilityProblem {
 public:
  FeasibilityProblem(const Context& context, Stats& stats);

  /// With the integer columns fixed at their rounded values. Empty when the solve gave no duals.
  std::span<const double> cone_duals(std::span<const double> columns);
  std::int64_t work() const { return driver_.work(); }

 private:
  const Problem& problem_;
  std::optional<Problem> elastic_;
  IpmDriver driver_;
};

}  // namespace conecut::bcc
