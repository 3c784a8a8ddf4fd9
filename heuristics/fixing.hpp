#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "conecut/plugins.hpp"
#include "conecut/problem.hpp"

namespace conecut::heuristics {

/// As for a solution that the tree takes as integral.
inline bool is_integral(double value) { return std::abs(value - std::round(value)) <= 1e-6; }

inline std::vector<int> integer_columns(const Problem& problem) {
  std::vector<int> columns;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.integer[j]) columns.push_back(j);
  }
  return columns;
}

/// The integer nearest to `value` that the column's present bounds allow.
inline double nearest_allowed(const NodeView& node, int column, double value) {
  return std::clamp(std::round(value), node.lower()[column], node.upper()[column]);
}

inline bool fix(NodeView& node, int column, double value) {
  return node.tighten(BoundChange::at_least(column, value)) && node.tighten(BoundChange::at_most(column, value));
}

/// Fixes a column in a trial of its own, which stays open. If propagation refutes that, nothing changes.
inline bool try_to_fix(NodeView& node, int column, double value) {
  node.begin_trial();
  if (fix(node, column, value)) return true;
  node.end_trial();
  return false;
}

/// Opens a trial that moves a column to `target` from the side of `value`. If propagation refutes that, it opens
/// one that excludes the move instead. Returns false when both are refuted. Either way one trial is left open.
inline bool round_or_reverse(NodeView& node, int column, double value, double target) {
  const bool up = target > value;
  node.begin_trial();
  if (node.tighten(up ? BoundChange::at_least(column, target) : BoundChange::at_most(column, target))) return true;
  node.end_trial();
  node.begin_trial();
  return node.tighten(up ? BoundChange::at_most(column, target - 1.0) : BoundChange::at_least(column, target + 1.0));
}

/// The counts of rows and cone rows that may object when a column moves.
struct Locks {
  int down = 0;
  int up = 0;
  int entries = 0;  ///< in either direction

  bool is_stuck() const { return down > 0 && up > 0; }
};

/// By column.
std::vector<Locks> count_locks(const Problem& problem);

}  // namespace conecut::heuristics
