#pragma once

#include <optional>
#include <vector>

#include "bcc/nodes/active_node.hpp"
#include "conecut/plugins.hpp"

namespace conecut::bcc {

/// A branching in columns: terms'x <= below, or terms'x >= above.
struct Split {
  static Split on_column(int column, double floor) { return {column, {}, floor, floor + 1.0}; }

  int column = -1;  ///< of a split on one integer column, which has no terms
  std::vector<Entry> terms;
  double below = 0.0;
  double above = 0.0;
};

/// A rule's answer as a split, or nothing when it does not cut off the node's solution, or when its column drifts
/// and another fractional one does not. A column drifts if many branchings have left it unbounded.
/// Throws Error when its subject need not be an integer, since then it could lose points.
std::optional<Split> split_for(const Branching& branching, const ActiveNode& node, const Context& context);

/// A split on the column that is farthest from an integer, however little that is. One that drifts comes last.
/// It needs no solution. There is none when no column is fractional and all integers are fixed.
std::optional<Split> fallback_split(const ActiveNode& node);

Child make_child(const ActiveNode& node, const Split& split, Direction direction);

}  // namespace conecut::bcc
