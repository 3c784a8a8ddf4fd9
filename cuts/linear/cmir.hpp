#pragma once

#include <optional>
#include <span>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/aggregation.hpp"
#include "cuts/mir/rounder.hpp"

namespace conecut::cuts {

/// Marchand and Wolsey's complemented mixed-integer rounding. A continuous column that is far from its bounds ruins
/// a rounding, so from each tight row it adds others that eliminate such columns, until the sum gives a cut.
class Cmir final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override;
  void index_rows(Round& round);
  void follow_path(int start, Round& round);
  /// The row to add, and its weight.
  std::optional<Entry> next_step(std::span<const Entry> terms, Round& round) const;

  Snapshot snapshot_;
  Aggregation aggregation_{snapshot_};
  Rounder rounder_{snapshot_, {.mir = true, .mixed_cover = true}};
  std::vector<int> starts_;
  SparseRows tight_rows_of_;  // for each continuous column that is away from its bounds
  std::vector<double> row_costs_;
  std::vector<int> path_;
};

}  // namespace conecut::cuts
