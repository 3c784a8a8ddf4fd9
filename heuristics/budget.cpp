#include "heuristics/budget.hpp"

#include <algorithm>
#include <limits>

namespace conecut::heuristics {
namespace {

constexpr double urgency_without_incumbent = 4.0;  // until there is one, no node can be cut off
constexpr double least_trust = 0.1;                // a long search keeps trying
constexpr double overdraft = 0.5;                  // of the work on nodes, so that no attempt doubles a solve
constexpr double roots_without_incumbent = 2.0;    // a further overdraft, in the work on the root
constexpr double least_overdraft = 3e5;            // too little for anybody to notice

}  // namespace

bool Budget::open_attempt(const NodeView& node, double deposit) {
  if (forced_) {
    ceiling_ = std::numeric_limits<std::int64_t>::max();
    return true;
  }
  const Effort effort = node.effort();
  if (root_work_ == 0) root_work_ = effort.nodes;
  // A subproblem comes with a cutoff, which prunes as an incumbent does.
  const bool urgent = node.incumbent_objective() == infinity && !node.is_subproblem();
  const double urgency = urgent ? urgency_without_incumbent : 1.0;
  const double trust = std::max(least_trust, patience_ / static_cast<double>(patience_ + failures_));
  earned_ += urgency * trust * share_ * static_cast<double>(effort.nodes - counted_node_work_);
  counted_node_work_ = effort.nodes;
  if (share_ == 0.0 || earned_ - static_cast<double>(effort.plugin) < deposit) return false;

  const double extra = urgent ? roots_without_incumbent * static_cast<double>(root_work_) : 0.0;
  const double allowance = std::max(least_overdraft, overdraft * static_cast<double>(effort.nodes) + extra);
  ceiling_ = effort.plugin + static_cast<std::int64_t>(allowance);
  return true;
}

}  // namespace conecut::heuristics
