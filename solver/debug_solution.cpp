#include "solver/debug_solution.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut {

bcc::DebugSolution follow_debug_solution(const Task& task, const ConicForm& form, const presolve::Result& presolved,
                                         const bcc::Incumbent& incumbent) {
  constexpr double tolerance = 1e-5, term_rounding = 1e-12;
  if (!task.debug_solution) return {};
  const double objective = form.objective(*task.debug_solution);
  double margin = tolerance * std::max(1.0, std::abs(objective));
  for (int j = 0; const double value : *task.debug_solution) {
    margin += term_rounding * std::abs(task.model.problem().cost[j++] * value);
  }
  if (objective + margin >= incumbent.cutoff()) return {};
  if (presolved.infeasible) throw DebugSolutionLost("presolve lost the debug solution: it found the model infeasible");
  std::vector<double> columns = presolved.postsolve.reduce(form.lift(*task.debug_solution));
  if (presolved.problem.objective(columns) > objective + margin) {
    throw DebugSolutionLost("presolve lost the debug solution: its objective got worse");
  }
  bcc::DebugSolution debug(presolved.problem, std::move(columns), incumbent);
  debug.check_problem(presolved.problem, "presolve");
  return debug;
}

}  // namespace conecut
