#include "heuristics/diving/dive_rules.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace conecut::heuristics {
namespace {

constexpr double clear_fraction = 0.3;  // this near an integer, the relaxation outweighs the pseudocosts
constexpr double least_gain = 1e-9;
constexpr double least_distance = 0.01;  // a shorter move changes too little to be worth a solve
constexpr double last = 1e9;

Advice by_distance(const DiveCandidate& candidate, bool up) {
  const double distance = candidate.distance(up);
  return {up, up || distance >= least_distance ? distance : 1.0 + distance};
}

/// Turning a switch on decides much more than turning one off.
Advice round_upwards(const NodeView& /*node*/, const DiveCandidate& candidate) { return by_distance(candidate, true); }

Advice round_to_nearest(const NodeView& /*node*/, const DiveCandidate& candidate) {
  return by_distance(candidate, candidate.fraction > 0.5);
}

Advice round_to_incumbent(const NodeView& node, const DiveCandidate& candidate) {
  return by_distance(candidate, node.incumbent()[candidate.column] > candidate.value);
}

/// Columns that can be rounded freely wait for the end.
Advice round_by_locks(const NodeView& /*node*/, const DiveCandidate& candidate) {
  const Locks& locks = candidate.locks;
  const bool up = locks.up == locks.down ? candidate.fraction > 0.5 : locks.up < locks.down;
  return {up, (locks.is_stuck() ? std::min(locks.down, locks.up) : last) + by_distance(candidate, up).rank};
}

/// Takes first the column whose other direction looks worst in comparison.
Advice round_by_pseudocosts(const NodeView& node, const DiveCandidate& candidate) {
  const double down_gain =
      least_gain + candidate.distance(false) * node.pseudocost(candidate.column, Direction::down).gain;
  const double up_gain = least_gain + candidate.distance(true) * node.pseudocost(candidate.column, Direction::up).gain;
  const bool is_clear = std::min(candidate.distance(false), candidate.distance(true)) < clear_fraction;
  const bool up = is_clear || up_gain == down_gain ? candidate.fraction > 0.5 : up_gain < down_gain;
  const double regret = up ? down_gain / up_gain : up_gain / down_gain;
  const bool is_idle = !up && candidate.fraction < least_distance;
  return {up, is_idle ? candidate.fraction : -std::sqrt(candidate.distance(!up) * regret)};
}

/// Pays the least for each constraint that the move serves, which suits covering and partitioning.
Advice round_by_vector_length(const NodeView& node, const DiveCandidate& candidate) {
  const double cost = node.problem().cost[candidate.column];
  const bool up = cost >= 0.0;
  return {up, (least_gain + std::abs(cost)) * candidate.distance(up) / (1 + candidate.locks.entries)};
}

constexpr std::array<DiveRule, 7> all_dive_rules{{{"sparse", round_upwards, false, true},
                                                  {"vector_length", round_by_vector_length},
                                                  {"guided", round_to_incumbent, true},
                                                  {"upwards", round_upwards},
                                                  {"locks", round_by_locks},
                                                  {"pseudocost", round_by_pseudocosts},
                                                  {"fractional", round_to_nearest}}};

}  // namespace

std::span<const DiveRule> dive_rules() { return all_dive_rules; }

}  // namespace conecut::heuristics
