#pragma once

#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/aggregation.hpp"
#include "cuts/mir/rounder.hpp"

namespace conecut::cuts {

/// Rounds the tableau rows of the fractional columns. The rounding with divisor 1 is Gomory's mixed-integer cut.
/// Each row is summed afresh from its weights, so an inaccurate basis can weaken a cut but not make it invalid.
class Gomory final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override;
  bool sum_tableau_row(Round& round);

  Snapshot snapshot_;
  Aggregation aggregation_{snapshot_};
  Rounder rounder_{snapshot_, {.mir = true, .mixed_cover = true}};
  std::vector<Candidate> candidates_;
  std::vector<Entry> weights_;
};

}  // namespace conecut::cuts
