#include "bcc/outer/iterative.hpp"

#include <algorithm>
#include <vector>

#include "bcc/completion.hpp"
#include "bcc/outer/approximation.hpp"
#include "bcc/outer/assignments.hpp"

namespace conecut::bcc {
namespace {

constexpr double share_of_gap = 0.5;  // for a MILP; the rest is for the error of its tangents
constexpr double least_violation = 1e-6;
constexpr double most_nodes = 1e18;

}  // namespace

Conclusion solve_iteratively(const Context& context, Stats& stats,
                             const std::function<void(const Conclusion&)>& report) {
  const Problem& problem = context.problem;
  const Settings& settings = context.settings;
  IpmDriver driver(settings, context.limits, stats);
  const RelaxedSolution root = driver.solve(problem, {problem.lower, problem.upper}, {}, infinity, Accuracy::normal);
  Conclusion conclusion;
  conclusion.bound = root.bound;
  if (root.outcome != Outcome::solved) return conclusion;

  OuterApproximation approximation(problem, settings);
  Problem master = approximation.linear();
  std::vector<Row> tangents;
  approximation.add_dual_cuts(root.cone_duals, tangents);
  approximation.add_first_cuts(tangents);

  Completion completion(context, stats);
  const Domain domain(problem);
  for (Assignments seen; conclusion.bound < context.incumbent.cutoff() && !context.limits.should_stop();) {
    for (const Row& row : tangents) master.add_row(row.terms, row.lower, row.upper);
    tangents.clear();
    const auto nodes_left = static_cast<std::int64_t>(std::min(settings.node_limit, most_nodes)) - conclusion.nodes;
    std::int64_t work = 0;
    const SubproblemResult milp = context.solve_subproblem(
        master, {.nodes = nodes_left, .cutoff = context.incumbent.cutoff(), .gap = share_of_gap * settings.gap}, work);
    conclusion.nodes += milp.nodes;
    const bool none_is_better = milp.bound >= context.incumbent.objective_limit();
    conclusion.bound = std::max(conclusion.bound, none_is_better ? context.incumbent.objective() : milp.bound);
    context.debug.check_bound(Step(), conclusion.bound, "the outer approximation");
    report(conclusion);
    if (milp.x.empty() || !seen.add(domain.integers(), milp.x)) break;

    approximation.add_dual_cuts(completion.complete_for_tangents(std::span(milp.x).first(problem.num_columns())),
                                tangents);
    approximation.separate(milp.x, least_violation, tangents);
    if (!milp.finished) break;
  }
  return conclusion;
}

}  // namespace conecut::bcc
