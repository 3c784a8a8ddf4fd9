#pragma once

#include <cstdint>
#include <vector>

#include "cuts/mir/mixed_row.hpp"

namespace conecut::cuts {

/// Cover inequalities with exact sequential lifting, in the order of Gu, Nemhauser and Savelsbergh: the binaries at 1
/// start out fixed, and are lifted down after the fractional ones and before those at 0 are lifted up.
class KnapsackCover {
 public:
  /// Replaces the row by a violated cover inequality on its binaries. Returns false, and spoils the row, without one.
  bool round(MixedRow& row, std::int64_t& work);

 private:
  int greatest_value(double capacity) const;
  void add_item(double weight, int value, int most_needed);

  /// For each value, the least weight of the items so far that reaches it.
  std::vector<double> least_weight_;
};

}  // namespace conecut::cuts
