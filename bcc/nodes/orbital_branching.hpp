#pragma once

#include <vector>

#include "bcc/nodes/split.hpp"
#include "presolve/structure/symmetry/symmetry.hpp"

namespace conecut::bcc {

/// Extends a split on one column to the columns that are symmetric to it at the node.
///
/// The node's points are those within its branchings that beat the incumbent. A symmetry keeps that set if the node's
/// domain implies the image of each branching. If any column of an orbit is up, some image of the point has the chosen
/// one up, so the down child may have them all down. Where the orbit can be put in any order, the children say that
/// at least b are up, and that fewer are. These are Ostrowski's orbital branching and its modified form.
class OrbitalBranching {
 public:
  explicit OrbitalBranching(const presolve::Symmetry& symmetry) : symmetry_(symmetry) {}

  void extend(Split& split, ActiveNode& node);

 private:
  bool find_broken_permutations(ActiveNode& node);
  bool allows_any_order();

  const presolve::Symmetry& symmetry_;
  std::vector<char> is_broken_;  // by permutation
  std::vector<int> moved_;       // by permutation: how many columns of the orbit
  std::vector<int> orbit_;
};

}  // namespace conecut::bcc
