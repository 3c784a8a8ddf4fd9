#pragma once

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/rounder.hpp"

namespace conecut::cuts {

/// Lifted cover inequalities from single rows.
class Cover final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override;

  Snapshot snapshot_;
  Substitution substitution_{snapshot_};
  Rounder rounder_{snapshot_, {.knapsack_cover = true}};
  MixedRow knapsack_;
};

}  // namespace conecut::cuts
