#pragma once

#include <span>

#include "cuts/mir/knapsack_cover.hpp"
#include "cuts/mir/mir.hpp"
#include "cuts/mir/mixed_cover.hpp"
#include "cuts/mir/substitution.hpp"

namespace conecut::cuts {

/// The ways in which a row may be rounded.
struct Roundings {
  bool mir = false;
  bool mixed_cover = false;
  bool knapsack_cover = false;
};

/// Turns valid rows into cuts: it substitutes bounds, rounds in each of the given ways, and offers the deepest result.
class Rounder {
 public:
  Rounder(const Snapshot& snapshot, Roundings roundings) : substitution_(snapshot), roundings_(roundings) {}

  /// Rounds `sign * terms'quantities <= 0`. Each of these returns whether the round kept a cut.
  bool cut_from_inequality(std::span<const Entry> terms, double sign, Round& round);
  /// Rounds both halves of `terms'quantities = 0`.
  bool cut_from_equation(std::span<const Entry> terms, Round& round);
  /// Rounds a row whose anchors the caller chose.
  bool cut_from_row(const MixedRow& row, Round& round);

 private:
  std::int64_t try_roundings(const MixedRow& row);
  void keep_trial_if_deeper();

  Substitution substitution_;
  Roundings roundings_;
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
