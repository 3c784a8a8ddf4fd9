#include "cuts/budget.hpp"

#include <algorithm>
#include <limits>

namespace conecut::cuts {
namespace {

// One call may cost about as much as a few hundred products with the matrix.
constexpr std::int64_t work_per_call = 500'000;
constexpr std::int64_t work_per_nonzero = 500;

// After this many barren rounds at the root, a separator is tried only now and then: other cuts move the point.
constexpr int patience = 2;
constexpr int rounds_between_retries = 4;

constexpr double convincing_gap_closed = 0.5;  // at the root; with less, the share in the tree falls in proportion

}  // namespace

Option Budget::option() {
  return Option::real("effort", 0.2, 0, infinity,
                      "Work for this separator below the root, as a share of the work on nodes.");
}

std::int64_t Budget::allowance(NodeView& node) const {
  if (forced_) return std::numeric_limits<std::int64_t>::max();
  return allows(node) ? work_per_call + work_per_nonzero * node.problem().rows.nonzeros() : 0;
}

bool Budget::allows(NodeView& node) const {
  if (node.depth() == 0) return failures_in_a_row_ < patience || node.separation_round() % rounds_between_retries == 0;
  // Every row makes each interior-point solve dearer, and a subproblem's tree is too short to repay cuts.
  if (node.linear_relaxation() == nullptr || node.is_subproblem()) return false;
  const Effort effort = node.effort();
  const double success_rate = (successes_ + 0.1) / (calls_ + 1.0);  // never quite zero
  const double promise = std::min(gap_closed_at_root(node) / convincing_gap_closed, 1.0);
  return effort.plugin - at_root_.plugin < share_ * success_rate * promise * (effort.nodes - at_root_.nodes);
}

/// By all separators together.
double Budget::gap_closed_at_root(const NodeView& node) const {
  if (!(last_bound_ > first_bound_) || first_bound_ == -infinity) return 0.0;
  const double target = node.incumbent_objective() < infinity ? node.incumbent_objective() : node.bound();
  return (last_bound_ - first_bound_) / (std::max(target, last_bound_) - first_bound_);
}

void Budget::record(const NodeView& node, bool found_cuts) {
  ++calls_;
  successes_ += found_cuts ? 1 : 0;
  failures_in_a_row_ = found_cuts ? 0 : failures_in_a_row_ + 1;
  if (node.depth() > 0) return;
  at_root_ = node.effort();
  if (node.separation_round() == 0) first_bound_ = node.bound();
  last_bound_ = node.bound();
}

}  // namespace conecut::cuts
