#pragma once

#include "conecut/plugins.hpp"

namespace conecut::heuristics {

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

}  // namespace conecut::heuristics
