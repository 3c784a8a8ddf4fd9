#pragma once

#include <span>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/rounder.hpp"

namespace conecut::cuts {

/// Lifted flow cover inequalities. A row is read as a node whose continuous columns are flows on arcs, which binaries
/// open through variable bounds. With every flow at its capacity the row is a knapsack, where a cover is chosen.
/// Each arc outside the cover then appears by its binary or by its flow, whichever cuts deeper.
class FlowCover final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override;
  void separate_node(std::span<const Entry> terms, double sign, double side, Round& round);
  bool is_arc(int column) const;
  Anchor anchor_under_cover(int column, double coefficient) const;

  Snapshot snapshot_;
  Substitution substitution_{snapshot_};
  Rounder rounder_{snapshot_, {.mir = true, .mixed_cover = true}};
  MixedCover cover_;
  MixedRow knapsack_;
  MixedRow row_;
  std::vector<Anchor> binary_anchors_;  // under the chosen cover, by column
};

}  // namespace conecut::cuts
