#pragma once

#include <optional>
#include <vector>

#include "conecut/node.hpp"
#include "cuts/dcc/split_cuts.hpp"

namespace conecut::cuts::dcc {

/// A cone of the problem that a split can tighten.
class Source {
 public:
  Source(int cone, Quadric quadric, std::optional<HiddenSquares> hidden);

  /// The cut of one split.
  std::optional<ConicCut> cut_on(int column, NodeView& node) const;
  /// One cut for the splits of all its columns around the node's point.
  std::optional<ConicCut> joint_cut(NodeView& node) const;
  /// The integer column in the heads, if they have no other column; otherwise -1.
  int head_column(const Problem& problem) const;

 private:
  int cone_;
  Quadric quadric_;
  std::optional<HiddenSquares> hidden_;
  std::optional<Quadric> exposed_;  // with a square for each hidden column
};

struct Sources {
  std::vector<Curve> curves;
  std::vector<Source> cones;
};

/// Of building and judging one cut from the quadric.
std::int64_t work_to_copy(const Quadric& quadric);

Sources find_sources(NodeView& node);

/// The split around the node's value of a column, within its bounds at the root.
Split split_at(const NodeView& node, int column);

/// Adds the cut as rows if it is a polyhedron, and otherwise as a cone. Returns whether it was taken.
bool add_to(NodeView& node, const ConicCut& cut, Scope scope);
/// Adds a global cut. A linear relaxation gets a tangent, since it would check the cone at each later solve.
bool add_cheaply(NodeView& node, const ConicCut& cut);

}  // namespace conecut::cuts::dcc
