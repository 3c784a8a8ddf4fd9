#include "bcc/cut_pool/cut_loop.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::bcc {
namespace {

// A round stalls when it adds less than this share to the gain of the rounds before it, or of the gap.
constexpr double least_gain = 0.01;
constexpr double least_gap_share = 0.002;
constexpr double noise = 1e-7;  // relative to the objective
constexpr int most_lp_stalls = 3;
constexpr int most_conic_stalls = 2;  // each round costs a whole solve

constexpr double worthwhile_gap_share = 0.1;
constexpr int longest_harmless_cut = 4;

// Cuts slow all later nodes, so they must close this share of a node's way to the cutoff on average.
constexpr double least_share_at_nodes = 0.15;
constexpr double weight_of_last_share = 0.05;
constexpr int nodes_between_tries = 60;

constexpr int least_root_cuts = 100;  // for a round; larger problems get one for each integer column
constexpr int node_cuts = 20;
constexpr double pool_effort = 0.05;  // as a share of the work on nodes
constexpr int nodes_between_reviews = 5;
constexpr int slack_reviews = 2;  // that a cut survives

}  // namespace

bool CutLoop::wants_round() {
  const double objective = node_.objective();
  if (node_.separation_round() == 0) {
    first_objective_ = objective;
    stalls_ = 0;
    is_resting_ = !is_root() && usual_share_ < least_share_at_nodes && ++rests_ % nodes_between_tries != 0;
  } else {
    const double gap = context_.incumbent.exists() ? context_.incumbent.objective() - objective : 0.0;
    const double needed = std::max(
        {least_gain * (last_objective_ - first_objective_), least_gap_share * gap, noise * std::abs(objective)});
    stalls_ = objective - last_objective_ > needed ? 0 : stalls_ + 1;
  }
  last_objective_ = objective;
  const int rounds = is_root() ? context_.settings.root_cut_rounds : context_.settings.node_cut_rounds;
  const int most_stalls = node_.linear_relaxation() != nullptr ? most_lp_stalls : most_conic_stalls;
  return !node_.fractional().empty() && node_.separation_round() < rounds && stalls_ < most_stalls &&
         (context_.engine.gains_from_cuts || obeys_cuts());
}

/// Otherwise a round would find those cuts again.
bool CutLoop::obeys_cuts() const {
  const auto holds = [this](const SharedCut& cut) {
    return violation(*cut, node_.x()) <= context_.settings.feasibility_tolerance;
  };
  return std::ranges::all_of(node_.cuts().global(), holds) && std::ranges::all_of(node_.cuts().local(), holds);
}

void CutLoop::begin_round() {
  trail_before_ = node_.domain().mark().trail_size;
  if (is_root() && node_.separation_round() > 0) node_.pool().retire_slack(node_.x(), slack_reviews);
  // Under conic nodes, a cut that comes back costs a whole solve, which only a cone is likely to be worth.
  const bool only_cones = !is_root() && node_.linear_relaxation() == nullptr;
  if (is_root() || (!is_resting_ && pool_is_affordable())) node_.pool().recall_violated(node_.x(), only_cones);
  node_.begin_round();
}

bool CutLoop::end_round() {
  const int integers = static_cast<int>(node_.domain().integers().size());
  const int cuts = node_.end_round(is_root() ? std::max(least_root_cuts, integers) : node_cuts);
  took_cuts_ = cuts > 0;
  return cuts > 0 || node_.domain().mark().trail_size > trail_before_;
}

void CutLoop::finish() {
  stalls_ = -1;  // a root that is reopened starts with a solve that gains nothing
  if (std::exchange(took_cuts_, false) && !is_root()) record_share();
  if (node_.x().empty() || node_.is_pruned()) return;
  if (is_root()) {
    node_.pool().retire_slack(node_.x(), 0);
  } else if (node_.node_count() % nodes_between_reviews == 0) {
    node_.pool().retire_slack(node_.x(), slack_reviews, node_.idle_cuts());
  }
}

void CutLoop::record_share() {
  const double room = context_.incumbent.cutoff() - first_objective_;
  if (!std::isfinite(room) || std::isnan(node_.objective())) return;
  const double gain = std::max(node_.objective() - first_objective_, 0.0);
  usual_share_ = std::lerp(usual_share_, node_.is_pruned() || gain >= room ? 1.0 : gain / room, weight_of_last_share);
}

void CutLoop::review_root() {
  const double gap =
      context_.incumbent.exists() ? context_.incumbent.objective() - first_objective_ : std::abs(first_objective_);
  if (last_objective_ - first_objective_ <= worthwhile_gap_share * gap)
    node_.pool().retire_longer_than(longest_harmless_cut);
}

bool CutLoop::pool_is_affordable() const {
  return static_cast<double>(node_.pool().work()) < pool_effort * static_cast<double>(node_.node_work());
}

}  // namespace conecut::bcc
