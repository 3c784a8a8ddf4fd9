#include "heuristics/budget.hpp"

#include <algorithm>
#include <limits>

namespace conecut::heuristics {
namespace {

constexpr double urgency_without_incumbent = 4.0;  // until there is one, no node can be cut off
constexpr double least_trust = 0.1;                // a long search keeps trying
constexpr double overdraft = 0.5;                  // of the work on nodes, so that no attempt doubles a solve
constexpr double least_overdraft = 3e5;            // too little for anybody to notice

}  // namespace

bool Budget::open_attempt(const NodeView& node, double deposit) {
  if (forced_) {
    ceiling_ = std::numeric_limits<std::int64_t>::max();
    return true;
  }
  const Effort effort = node.effort();
  // A subproblem comes with a cutoff, which prunes as an incumbent does.
  const bool urgent = node.incumbent_objective() == infinity && !node.is_subproblem();
  const double urgency = urgent ? urgency_without_incumbent : 1.0;
  const double trust = std::max(least_trust, patience_ / static_cast<double>(patience_ + failures_));
  earned_ += urgency * trust * share_ * static_cast<double>(effort.nodes - counted_node_work_);
  counted_node_work_ = effort.nodes;
  if (share_ == 0.0 || earned_ - static_cast<double>(effort.plugin) < deposit) return false;

  const double allowance = std::max(least_overdraft, urgency * overdraft * static_cast<double>(effort.nodes));
  ceiling_ = effort.plugin + static_cast<std::int64_t>(allowance);
  return true;
}

}  // namespace conecut::heuristics
