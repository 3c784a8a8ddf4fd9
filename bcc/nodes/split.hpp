#pragma once

#include <optional>
#include <vector>

#include "bcc/nodes/active_node.hpp"
#include "conecut/plugins.hpp"

namespace conecut::bcc {

/// A branching in columns: terms'x <= below, or terms'x >= above, unless it has a list of children.
struct Split {
  static Split on_column(int column, double floor) { return {column, {}, floor, floor + 1.0}; }
  static Split into(std::vector<Restriction> list) { return {-1, {}, 0.0, 0.0, std::move(list)}; }

  int column = -1;  ///< of a split on one integer column, which has no terms
  std::vector<Entry> terms;
  double below = 0.0;
  double above = 0.0;
  std::optional<std::vector<Restriction>> children = std::nullopt;
  /// Of a split on one column: nothing, or what else holds in the down child and in the up child.
  std::vector<Restriction> further = {};
};

/// A rule's answer as a split, or nothing when it does not cut off the node's solution, or when its column drifts
/// and another fractional one does not. A column drifts if many branchings have left it unbounded.
/// A child of a list may tighten a bound instead of cutting off the solution.
/// Throws Error when its subject need not be an integer, since then it could lose points.
std::optional<Split> split_for(const Branching& branching, const ActiveNode& node, const Context& context);

/// A split on the column that is farthest from an integer, however little that is. One that drifts comes last.
/// It needs no solution. There is none when no column is fractional and all integers are fixed.
std::optional<Split> fallback_split(const ActiveNode& node);

/// On the logical constraint that x violates most, if that is by more than `least_violation`.
std::optional<Split> logic_split(const Logic& logic, ActiveNode& node, std::span<const double> x,
                                 double least_violation);

Child make_child(const ActiveNode& node, const Split& split, Direction direction);
/// The child with this place in the list of the node's step. The first is the down child, and the others are up.
Child make_child(const ActiveNode& node, int place);

}  // namespace conecut::bcc
