#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "conecut/node.hpp"
#include "lp/simplex.hpp"

namespace conecut::heuristics {

/// Finds the point of a node's relaxation whose integer columns are nearest to a target, in the 1-norm.
/// The cones enter as tangent cuts, so the point may be slightly outside them.
class Projection {
 public:
  /// Takes the node's bounds, and the cuts that bind in its linear relaxation. Books its work to the node.
  Projection(NodeView& node, std::span<const int> integers);

  /// `target` has a value for each of the integers. The objective, scaled to the length of the distance's gradient,
  /// has the share `objective_weight` of the costs. Returns the problem's columns, or nothing when the solve fails.
  std::span<const double> project(std::span<const double> target, double objective_weight);

 private:
  /// A column with room on both sides of a target needs one more for its distance, and a row for each side.
  struct Distance {
    int column = -1;
    int first_row = -1;
  };

  Problem linear_program();
  void start_from_node();
  void aim_at(std::span<const double> target, double objective_weight);
  bool solve();
  bool cut_off(const Cone& cone, std::span<const double> x);

  NodeView& node_;
  const Problem& problem_;
  std::span<const int> integers_;
  std::vector<Distance> distances_;
  lp::Simplex simplex_;
  double objective_scale_ = 0.0;
  std::vector<double> x_;
};

}  // namespace conecut::heuristics
