#include "heuristics/budget.hpp"

#include <algorithm>
#include <limits>

namespace conecut::heuristics {
namespace {

constexpr double urgency_without_incumbent = 4.0;  // until there is one, no node can be cut off
constexpr double least_trust = 0.1;                // a long search keeps trying
constexpr double overdraft = 0.5;                  // of the work on nodes, so that no attempt doubles a solve
constexpr double most_overdrawn_work = 3e8;        // with an incumbent, only this much of that work counts in full
constexpr double late_overdraft = 0.05;            // of the rest
constexpr double roots_without_incumbent = 2.0;    // a further overdraft, in the work on the root
constexpr double share_for_refund = 0.1;           // of the gap; less gets a part of the work back
constexpr double least_overdraft = 3e5;            // too little for anybody to notice

}  // namespace

bool Budget::open_attempt(const NodeView& node, double deposit) {
  if (forced_) {
    ceiling_ = std::numeric_limits<std::int64_t>::max();
    return true;
  }
  const Effort effort = node.effort();
  if (root_work_ == 0) root_work_ = effort.nodes;
  if (node.depth() == 0) root_bound_ = node.bound();
  // A subproblem comes with a cutoff, which prunes as an incumbent does.
  const bool urgent = node.incumbent_objective() == infinity && !node.is_subproblem();
  const double urgency = urgent ? urgency_without_incumbent : 1.0;
  const double trust = std::max(least_trust, patience_ / static_cast<double>(patience_ + failures_));
  earned_ += urgency * trust * share_ * static_cast<double>(effort.nodes - counted_node_work_);
  counted_node_work_ = effort.nodes;
  if (share_ == 0.0 || earned_ - static_cast<double>(effort.plugin) < deposit) return false;

  const double extra = urgent ? roots_without_incumbent * static_cast<double>(root_work_) : 0.0;
  const auto work = static_cast<double>(effort.nodes);
  const double early = urgent ? work : std::min(work, std::max(most_overdrawn_work, static_cast<double>(root_work_)));
  const double allowance = std::max(least_overdraft, overdraft * early + late_overdraft * (work - early) + extra);
  ceiling_ = effort.plugin + static_cast<std::int64_t>(allowance);
  return true;
}

void Budget::close_attempt(const NodeView& node, double objective_before, std::int64_t work) {
  const double gain = objective_before - node.incumbent_objective();
  failures_ = gain > 0.0 ? 0 : failures_ + 1;
  if (!(gain > 0.0 && gain < infinity)) return;
  const double share_of_gap = gain / std::max(objective_before - root_bound_, gain);
  earned_ += std::min(share_of_gap / share_for_refund, 1.0) * static_cast<double>(work);
}

}  // namespace conecut::heuristics
