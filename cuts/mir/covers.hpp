#pragma once

#include <cstdint>
#include <vector>

#include "cuts/mir/mixed_row.hpp"

namespace conecut::cuts {

/// Picks a cover: binaries near 1 that together overfill the row. It complements the terms so that, of the binaries,
/// just those of the cover have negative coefficients; -rhs is then the excess. Returns false if it finds none.
bool choose_cover(MixedRow& row);

/// Marchand and Wolsey's continuous cover inequality for a row with rhs = -e < 0.
///
/// With the positive terms at zero, the negative ones must supply e, so a binary's coefficient -a can be cut to
/// -min(a, e). A positive term of size u raises the demand to e + u. The cheapest supply takes the largest binaries
/// first, each for the price e, and so costs lifted(u) more. That function is superadditive, so it lifts all the
/// positive terms at once.
class MixedCover {
 public:
  /// Returns false if the row has no excess, or no binary larger than it.
  bool prepare(const MixedRow& row);
  double lifted(double coefficient) const;
  /// Replaces the prepared row by the inequality, divided by the excess.
  void apply(MixedRow& row) const;

 private:
  double excess_ = 0.0;
  std::vector<double> supplies_;  // partial sums of the binaries larger than the excess, largest first
};

/// Cover inequalities with exact sequential lifting, in the order of Gu, Nemhauser and Savelsbergh: the binaries at 1
/// start out fixed, and are lifted down after the fractional ones and before those at 0 are lifted up.
class KnapsackCover {
 public:
  /// Replaces the row by a violated cover inequality on its binaries. Returns false, and spoils the row, without one.
  bool separate(MixedRow& row, std::int64_t& work);

 private:
  int greatest_value(double capacity) const;
  void add_item(double weight, int value, int most_needed);

  /// For each value, the least weight of the items so far that reaches it.
  std::vector<double> least_weight_;
};

}  // namespace conecut::cuts
