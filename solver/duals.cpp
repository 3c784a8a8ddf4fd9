#include "solver/duals.hpp"

#include "conecut/continuous.hpp"

namespace conecut {

std::optional<Duals> duals_for(const Model& model, const Result& result, Integrality integrality, double seconds) {
  const bool has_integers = integrality == Integrality::enforced && model.problem().num_integers() > 0;
  if (has_integers || !model.extensions().empty() || !(seconds > 0.0)) return std::nullopt;
  const ContinuousResult solved = ContinuousSolver(model).solve({.time_limit = seconds});
  const bool optimal = result.status == Status::optimal && solved.status == ContinuousStatus::optimal;
  const bool infeasible = result.status == Status::infeasible && solved.status == ContinuousStatus::infeasible;
  if (!optimal && !infeasible) return std::nullopt;
  return Duals{solved.row_duals, {}, {}, solved.cone_duals, {}, {}, solved.reduced_costs};
}

}  // namespace conecut
