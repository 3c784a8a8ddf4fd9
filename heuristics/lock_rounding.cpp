#include <algorithm>
#include <cmath>
#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/fixing.hpp"
#include "model/size.hpp"

namespace conecut::heuristics {
namespace {

constexpr std::int64_t work_per_visit = 5;

/// Rounds each fractional column in a direction that no constraint objects to, where all have one.
class LockRounding final : public Heuristic {
 public:
  static std::vector<Option> options() { return {Budget::option(0.02)}; }
  explicit LockRounding(const PluginOptions& options) : budget_(options, /*patience=*/100) {}

  void search(NodeView& node) override {
    budget_.attempt(node, 0.0, [&] { round(node); });
  }

 private:
  void round(NodeView& node) {
    const Problem& problem = node.convex_problem();
    if (locks_.empty()) locks_ = count_locks(problem);
    node.charge(work_per_visit * std::ssize(node.fractional()));
    if (std::ranges::any_of(node.fractional(), [this](const Candidate& c) { return locks_[c.column].is_stuck(); }))
      return;

    point_.assign(node.x().begin(), node.x().end());
    for (const Candidate& candidate : node.fractional()) {
      const Locks& locks = locks_[candidate.column];
      const bool up = locks.down > 0 || (locks.up == 0 && problem.cost[candidate.column] < 0.0);
      point_[candidate.column] = up ? std::ceil(candidate.value) : std::floor(candidate.value);
    }
    node.charge(work_per_visit * problem.num_columns());
    if (problem.objective(point_) >= node.incumbent_objective()) return;

    // The continuous columns were chosen for the fractional values, so a success is worth solving for them again.
    // That also mends a point that a linear relaxation left outside a cone.
    node.charge(work_per_visit * nonzeros_of(problem));
    const bool promising = node.submit(point_) || (problem.num_cones() > 0 && node.linear_relaxation() != nullptr);
    if (promising && problem.num_integers() < problem.num_columns()) node.complete(point_);
  }

  Budget budget_;
  std::vector<Locks> locks_;
  std::vector<double> point_;
};

}  // namespace

PluginRecipe lock_rounding_heuristic() { return recipe_for<Heuristic, LockRounding>("lock_rounding"); }

}  // namespace conecut::heuristics
