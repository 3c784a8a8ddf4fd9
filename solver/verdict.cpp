#include "solver/verdict.hpp"

#include <algorithm>
#include <vector>

#include "conecut/continuous.hpp"
#include "conecut/error.hpp"
#include "model/cone_geometry.hpp"
#include "model/settled_logic.hpp"

namespace conecut {

Status status_of(const bcc::Conclusion& conclusion, const bcc::Incumbent& incumbent) {
  if (conclusion.unbounded) return Status::unbounded;
  if (incumbent.is_proved_by(conclusion.bound)) return Status::optimal;
  if (conclusion.bound == infinity) return Status::infeasible;
  return conclusion.limit.value_or(Status::numerical_trouble);
}

bool rests_on_rounding(const ConicForm& form, const Result& result) {
  constexpr double largest_share = 0.05;
  return result.status == Status::optimal &&
         form.added_cost(result.x) > largest_share * std::max(1.0, std::abs(result.objective.value_or(0.0)));
}

bool has_free_improvement(const Problem& problem) {
  std::vector<double> direction(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.cost[j] < 0.0 && problem.upper[j] == infinity) direction[j] = 1.0;
    if (problem.cost[j] > 0.0 && problem.lower[j] == -infinity) direction[j] = -1.0;
  }
  const auto lock = [&](std::span<const Entry> terms, bool may_fall, bool may_rise) {
    for (const auto& [j, value] : terms) {
      if (value != 0.0 && !(value * direction[j] > 0.0 ? may_rise : may_fall)) direction[j] = 0.0;
    }
  };
  for (int i = 0; i < problem.num_rows(); ++i) {
    lock(problem.rows[i], problem.row_lower[i] == -infinity, problem.row_upper[i] == infinity);
  }
  for (const auto& [kind, start, size] : problem.cones) {
    for (int i = 0; i < size; ++i) lock(problem.cone_rows[start + i], false, i < geometry_of(kind).head_size());
  }
  return std::ranges::any_of(direction, [](double sign) { return sign != 0.0; });
}

// Logic on unbounded variables is written with a parabola, which holds no ray. With the logic settled, a ray shows.
bool has_ray_from(const Model& model, std::span<const double> x, double seconds) {
  const Extensions& extensions = model.extensions();
  if (x.empty() || (extensions.indicators.empty() && extensions.sets.empty() && extensions.semicontinuous.empty()))
    return false;
  try {
    return ContinuousSolver(with_logic_settled(model, x)).solve({.time_limit = seconds}).status ==
           ContinuousStatus::unbounded;
  } catch (const ModelError&) {
    return false;  // a cone in quadratic form may no longer be recognised
  }
}

}  // namespace conecut
