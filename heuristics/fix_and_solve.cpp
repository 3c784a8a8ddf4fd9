#include "heuristics/fix_and_solve.hpp"

#include <algorithm>
#include <cmath>

#include "heuristics/fixing.hpp"

namespace conecut::heuristics {
namespace {

constexpr std::int64_t work_per_column = 20;

/// Fixes a column at the integer nearest to `value` that its bounds allow.
bool fix_near(NodeView& node, int column, double value) {
  const double target = std::clamp(std::round(value), node.lower()[column], node.upper()[column]);
  return node.tighten(BoundChange::at_least(column, target)) && node.tighten(BoundChange::at_most(column, target));
}

}  // namespace

void FixAndSolve::search(NodeView& node) {
  if (!budget_.allows(node)) return;
  const Problem& problem = node.problem();
  node.charge(work_per_column * problem.num_columns());

  // Switches are often all near zero in a relaxation, so every other attempt turns on as many as fit.
  const bool upwards = attempts_++ % 2 == 1;
  std::vector<Candidate> candidates(node.fractional().begin(), node.fractional().end());
  std::ranges::stable_sort(candidates, {}, [](const Candidate& c) { return std::ceil(c.value) - c.value; });

  node.begin_trial();
  for (const Candidate& candidate : candidates) {
    const double target = upwards ? std::ceil(candidate.value) : std::round(candidate.value);
    if (node.should_stop() || !round_or_reverse(node, candidate.column, candidate.value, target)) return;
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (!problem.integer[j] || node.lower()[j] == node.upper()[j]) continue;
    if (node.should_stop() || !fix_near(node, j, node.x()[j])) return;
  }
  node.solve_trial();
}

}  // namespace conecut::heuristics
