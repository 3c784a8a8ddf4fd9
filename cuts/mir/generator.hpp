#pragma once

#include <span>

#include "cuts/mir/covers.hpp"
#include "cuts/mir/mir.hpp"
#include "cuts/mir/substitution.hpp"

namespace conecut::cuts {

/// The ways in which a row may give a cut.
struct CutMethods {
  bool mir = false;
  bool mixed_cover = false;
  bool knapsack_cover = false;
};

/// Turns valid rows into cuts: it substitutes bounds, tries each of the given methods, and offers the deepest result.
class CutGenerator {
 public:
  CutGenerator(const Snapshot& snapshot, CutMethods methods) : substitution_(snapshot), methods_(methods) {}

  /// From `sign * terms'quantities <= 0`. Each of these returns whether the round kept a cut.
  bool cut_from_inequality(std::span<const Entry> terms, double sign, Round& round);
  /// From both halves of `terms'quantities = 0`.
  bool cut_from_equation(std::span<const Entry> terms, Round& round);
  /// From a row whose anchors the caller chose.
  bool cut_from_row(const MixedRow& row, Round& round);

 private:
  std::int64_t try_methods(const MixedRow& row);
  void keep_trial_if_deeper();

  Substitution substitution_;
  CutMethods methods_;
  MirSearch mir_;
  MixedCover mixed_cover_;
  KnapsackCover knapsack_cover_;
  MixedRow base_;
  MixedRow trial_;
  MixedRow best_;
  double best_efficacy_ = 0.0;
  Inequality cut_;
};

}  // namespace conecut::cuts
