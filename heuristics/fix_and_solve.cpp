#include <algorithm>
#include <cmath>
#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/fixing.hpp"

namespace conecut::heuristics {
namespace {

constexpr std::int64_t work_per_column = 20;
// Each fixing can revisit a dense row, so this many are first tried all at once.
constexpr std::int64_t many_fixings = 200;

/// Fixes the integer columns one by one at the nearest value that propagation allows, and solves for the rest.
class FixAndSolve final : public Heuristic {
 public:
  static std::vector<Option> options() { return {Budget::option(0.03)}; }
  explicit FixAndSolve(const PluginOptions& options) : budget_(options, /*patience=*/4) {}

  // Switches are often all near zero in a relaxation, so every other pass turns on as many as fit. Until there is an
  // incumbent, an attempt has both kinds of pass.
  void search(NodeView& node) override {
    budget_.attempt(node, 0.0, [&] {
      fix_and_solve(node);
      if (node.incumbent_objective() == infinity && !node.is_subproblem() && !budget_.must_stop(node))
        fix_and_solve(node);
    });
  }

 private:
  void fix_and_solve(NodeView& node) {
    node.charge(work_per_column * node.problem().num_columns());
    const bool upwards = passes_++ % 2 == 1;
    if (!upwards && std::ssize(node.fractional()) >= many_fixings && node.complete(node.x())) return;
    int trials = 0;
    if (fix_integers(node, upwards, trials)) node.solve_trial();
    for (; trials > 0; --trials) node.end_trial();
  }

  /// Returns false when propagation refutes it. Counts the trials that it leaves open.
  bool fix_integers(NodeView& node, bool upwards, int& trials) const {
    std::vector<Candidate> candidates(node.fractional().begin(), node.fractional().end());
    std::ranges::stable_sort(candidates, {}, [](const Candidate& c) { return std::ceil(c.value) - c.value; });
    for (const Candidate& candidate : candidates) {
      if (budget_.must_stop(node)) return false;
      const double target = upwards ? std::ceil(candidate.value) : std::round(candidate.value);
      ++trials;
      if (!round_or_reverse(node, candidate.column, candidate.value, target)) return false;
    }
    node.begin_trial();
    ++trials;
    return std::ranges::all_of(integer_columns(node.problem()), [&](int j) {
      if (node.lower()[j] == node.upper()[j]) return true;
      return !budget_.must_stop(node) && fix(node, j, nearest_allowed(node, j, node.x()[j]));
    });
  }

  Budget budget_;
  int passes_ = 0;
};

}  // namespace

PluginRecipe fix_and_solve_heuristic() { return recipe_for<Heuristic, FixAndSolve>("fix_and_solve"); }

}  // namespace conecut::heuristics
