#include "cuts/budget.hpp"

#include <limits>

namespace conecut::cuts {
namespace {

// One call may cost about as much as a few dozen passes over the matrix.
constexpr std::int64_t work_per_call = 500'000;
constexpr std::int64_t work_per_nonzero = 500;

// After this many barren rounds at the root, a separator is tried only now and then: other cuts move the point.
constexpr int patience = 2;
constexpr int rounds_between_retries = 4;

}  // namespace

Option Budget::option() {
  return Option::real("effort", 0.05, 0, infinity,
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
  const double success_rate = (successes_ + 0.1) / (calls_ + 1.0);
  return effort.plugin - at_root_.plugin < share_ * success_rate * (effort.nodes - at_root_.nodes);
}

void Budget::record(const NodeView& node, bool found_cuts) {
  ++calls_;
  successes_ += found_cuts ? 1 : 0;
  failures_in_a_row_ = found_cuts ? 0 : failures_in_a_row_ + 1;
  if (node.depth() == 0) at_root_ = node.effort();
}

}  // namespace conecut::cuts
