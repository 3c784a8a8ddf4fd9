#include "heuristics/fix_and_solve.hpp"

#include <algorithm>
#include <cmath>

#include "heuristics/fixing.hpp"

namespace conecut::heuristics {
namespace {

constexpr std::int64_t work_per_column = 20;
// Each fixing can revisit a dense row, so this many are first tried all at once.
constexpr std::int64_t many_fixings = 200;

}  // namespace

void FixAndSolve::search(NodeView& node) {
  budget_.attempt(node, 0.0, [&] { fix_and_solve(node); });
}

void FixAndSolve::fix_and_solve(NodeView& node) {
  const Problem& problem = node.problem();
  node.charge(work_per_column * problem.num_columns());

  // Switches are often all near zero in a relaxation, so every other attempt turns on as many as fit.
  const bool upwards = attempts_++ % 2 == 1;
  if (!upwards && std::ssize(node.fractional()) >= many_fixings && node.complete(node.x())) return;
  std::vector<Candidate> candidates(node.fractional().begin(), node.fractional().end());
  std::ranges::stable_sort(candidates, {}, [](const Candidate& c) { return std::ceil(c.value) - c.value; });

  node.begin_trial();
  for (const Candidate& candidate : candidates) {
    const double target = upwards ? std::ceil(candidate.value) : std::round(candidate.value);
    if (budget_.must_stop(node) || !round_or_reverse(node, candidate.column, candidate.value, target)) return;
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (!problem.integer[j] || node.lower()[j] == node.upper()[j]) continue;
    if (budget_.must_stop(node) || !fix(node, j, nearest_allowed(node, j, node.x()[j]))) return;
  }
  node.solve_trial();
}

}  // namespace conecut::heuristics
