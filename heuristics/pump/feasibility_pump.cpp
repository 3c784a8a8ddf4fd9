#include "heuristics/pump/feasibility_pump.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "heuristics/fingerprints.hpp"
#include "heuristics/fixing.hpp"
#include "heuristics/pump/projection.hpp"

namespace conecut::heuristics {
namespace {

// A large problem has earned this at its root, where the pump's points are far better than those of plain rounding.
// On a small one, the cheaper heuristics and the tree get their turn first.
constexpr double pump_deposit = 1e7;
// Where the tree finds linear programs too dear, so will the pump, and the dives go first.
constexpr double conic_deposit_in_roots = 1.0;
constexpr int most_pumps = 100;
constexpr double objective_decay = 0.8;
constexpr double least_objective_weight = 0.01;
constexpr int most_flips = 20;
constexpr int most_breaks = 10;        // a small problem may have no new target left
constexpr double restart_share = 0.1;  // of the integral columns, which a restart flips too
constexpr std::int64_t work_per_rounding = 50;

/// The positions of the integers, those nearest to an integer first.
std::vector<int> by_fractionality(std::span<const int> integers, std::span<const double> x) {
  std::vector<int> order(integers.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int k) { return std::abs(x[integers[k]] - std::round(x[integers[k]])); });
  return order;
}

}  // namespace

void FeasibilityPump::search(NodeView& node) {
  if (node.incumbent_objective() < infinity || node.is_subproblem()) return;
  if (root_work_ == 0) root_work_ = node.effort().nodes;
  const double wait =
      node.linear_relaxation() == nullptr ? conic_deposit_in_roots * static_cast<double>(root_work_) : 0.0;
  budget_.attempt(node, std::max(pump_deposit, wait), [&] { pump(node); });
}

void FeasibilityPump::pump(NodeView& node) {
  if (integers_.empty()) integers_ = integer_columns(node.problem());
  Projection projection(node, integers_);
  Fingerprints targets;
  std::span<const double> x = node.x();
  double objective_weight = 1.0;
  for (int pumps = 0; pumps < most_pumps && !budget_.must_stop(node); ++pumps) {
    round(node, x);
    if (node.incumbent_objective() < infinity) return;
    for (int breaks = 0; breaks < most_breaks && !targets.insert(target_); ++breaks) break_cycle(node, x, breaks > 0);
    objective_weight = objective_weight > least_objective_weight ? objective_decay * objective_weight : 0.0;
    x = projection.project(target_, objective_weight);
    if (x.empty()) return;
    if (std::ranges::all_of(integers_, [x](int j) { return is_integral(x[j]); }) && node.complete(x)) return;
  }
}

void FeasibilityPump::round(NodeView& node, std::span<const double> x) {
  node.charge(work_per_rounding * std::ssize(integers_));
  target_.resize(integers_.size());
  int trials = 0;
  bool consistent = true;
  for (const int k : by_fractionality(integers_, x)) {
    const int j = integers_[k];
    target_[k] = nearest_allowed(node, j, x[j]);
    if (!consistent || node.lower()[j] == node.upper()[j]) continue;
    consistent = !node.should_stop() && try_to_fix(node, j, target_[k]);
    if (consistent) ++trials;
  }
  if (consistent) node.solve_trial();
  for (; trials > 0; --trials) node.end_trial();
}

/// Moves the target by one towards x in a few of the columns where they differ most. A violent break gives every
/// column a chance.
void FeasibilityPump::break_cycle(NodeView& node, std::span<const double> x, bool violently) {
  node.charge(work_per_rounding * std::ssize(integers_));
  const auto distance = [&](int k) { return std::abs(x[integers_[k]] - target_[k]); };
  std::vector<int> order(integers_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), distance);
  int flips = 1 + static_cast<int>(most_flips * node.random());
  for (const int k : order) {
    const int j = integers_[k];
    const bool agrees = is_integral(x[j]) && distance(k) < 0.5;
    if (violently ? node.random() >= restart_share + distance(k) : (agrees || flips-- <= 0)) continue;
    const bool wants_up = agrees ? node.random() < 0.5 : x[j] > target_[k];
    const bool up = target_[k] <= node.lower()[j] || (wants_up && target_[k] < node.upper()[j]);
    target_[k] = nearest_allowed(node, j, target_[k] + (up ? 1.0 : -1.0));
  }
}

}  // namespace conecut::heuristics
