// Bounds are propagated in a box of their own. Implied bounds of continuous columns serve to derive others, but do not
// enter the problem, where they would only add rows and degeneracy for an interior-point method.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "presolve/activity.hpp"
#include "presolve/reductions.hpp"

namespace conecut::presolve {
namespace {

/// Bounds can converge for ever. Without integers only a fixing can be gained, and one sweep finds nearly all.
constexpr int sweeps_with_integers = 8;
constexpr int sweeps_without_integers = 1;

/// A smaller gain, as a share of the width, is no reason for another sweep.
constexpr double significant_share = 0.05;

/// A larger bound is of no use, and spoils the sums that it enters.
constexpr double largest_derived_bound = 1e9;

/// A range this narrow is a point, widened by the allowance for rounding.
constexpr double pinned_width = 1e-11;

class Propagator {
 public:
  explicit Propagator(Draft& draft) : draft_(draft), box_(draft.num_columns()) {
    for (int j = 0; j < draft.num_columns(); ++j) {
      box_[j] = draft.column(j).bounds;
      has_integers_ = has_integers_ || (draft.column(j).integer && !draft.column(j).removed);
    }
  }

  int max_sweeps() const { return has_integers_ ? sweeps_with_integers : sweeps_without_integers; }

  /// Returns whether another sweep may gain more.
  bool sweep(Budget& budget) {
    progress_ = false;
    for (int i = 0; i < draft_.num_rows(); ++i) {
      const Row& row = draft_.row(i);
      if (row.role != Role::linear && row.role != Role::head) continue;
      if (!budget.spend(std::ssize(draft_.row_entries(i)))) return false;
      restrict_row(i, row.sides);
    }
    for (int cone = 0; cone < draft_.num_cones() && has_integers_; ++cone) {
      if (!budget.spend(std::ssize(draft_.members(cone)))) return false;
      if (!draft_.members(cone).empty()) restrict_cone(cone);
    }
    return progress_ && !draft_.infeasible();
  }

  void keep_useful_bounds() {
    for (int j = 0; j < draft_.num_columns(); ++j) {
      const Column& column = draft_.column(j);
      if (column.removed) continue;
      if (column.integer) {
        draft_.tighten_bounds(j, box_[j]);
      } else if (is_pinned(j)) {
        draft_.fix(j, pinned_value(j));
      }
    }
  }

 private:
  Activity activity(int i) const {
    return activity_over(draft_, i, [this](int j) { return box_[j]; });
  }

  void restrict_row(int i, Interval allowed) {
    Activity known = activity(i);
    if (std::isfinite(allowed.upper) && known.least.infinite_terms <= 1) {
      restrict_side(i, 1.0, allowed.upper, known.least);
      if (std::isfinite(allowed.lower)) known = activity(i);  // that side moved bounds which the other one sums
    }
    if (std::isfinite(allowed.lower) && known.greatest.infinite_terms <= 1)
      restrict_side(i, -1.0, allowed.lower, known.greatest);
  }

  /// Applies direction * form <= direction * side, where `best` is the extreme of the form that is farthest inside.
  /// It may have one infinite term, whose column is then the only one to gain a bound.
  void restrict_side(int i, double direction, double side, const Extreme& best) {
    const std::span<const Link> entries = draft_.row_entries(i);
    double slack = direction * (side - best.finite_part);
    if (best.infinite_terms == 0) {
      if (slack < -draft_.tolerance() * check_scale(best, side)) return draft_.declare_infeasible();
      slack = std::max(slack, 0.0);
    }
    slack += roundoff * static_cast<double>(entries.size()) * std::max(best.largest_term, std::abs(side));
    for (const Link& link : entries) {
      const double slope = direction * link.value;
      const double start = box_[link.index].end(-slope);
      if (best.infinite_terms == 1 && std::isfinite(start)) continue;
      const bool integer = draft_.column(link.index).integer;
      const double room = integer ? slack + draft_.tolerance() : slack;
      limit(link.index, slope, (std::isfinite(start) ? start : 0.0) + room / slope, integer);
    }
  }

  /// Lowers the upper bound or raises the lower one, by the sign of `direction`.
  void limit(int j, double direction, double value, bool integer) {
    const double sign = std::copysign(1.0, direction);
    double& bound = sign > 0.0 ? box_[j].upper : box_[j].lower;
    if (integer) value = sign * std::floor(sign * value + draft_.tolerance()) + 0.0;
    const double gain = sign * (bound - value);
    if (!(gain > 0.0) || std::abs(value) > largest_derived_bound) return;
    progress_ = progress_ || integer || gain >= significant_share * (box_[j].upper - box_[j].lower);
    bound = std::clamp(value, box_[j].lower, box_[j].upper);
  }

  /// Widens a value that passes through a square root or a division, which can magnify its error without limit.
  double widened(double value, double direction) const {
    return value + direction * draft_.tolerance() * std::max(1.0, std::abs(value));
  }

  /// The heads must cover the least norm of the tail, and each tail entry gets what the others leave.
  void restrict_cone(int cone) {
    least_squares_.clear();
    double least_sum = 0.0;
    for (const int i : draft_.tail(cone)) {
      least_squares_.push_back(square(std::max(widened(activity(i).range().least_magnitude(), -1.0), 0.0)));
      least_sum += least_squares_.back();
    }
    const std::span<const int> heads = draft_.heads(cone);
    const double first = widened(std::max(activity(heads.front()).range().upper, 0.0), 1.0);
    double room = square(first);
    if (draft_.kind(cone) == ConeKind::rotated) {
      const double second = widened(std::max(activity(heads.back()).range().upper, 0.0), 1.0);
      room = 2.0 * first * second;
      restrict_row(heads.front(), {least_sum / (2.0 * second), infinity});
      restrict_row(heads.back(), {least_sum / (2.0 * first), infinity});
    } else {
      restrict_row(heads.front(), {std::sqrt(least_sum), infinity});
    }
    if (std::isinf(room)) return;
    for (int k = 0; const int i : draft_.tail(cone)) {
      const double radius = std::sqrt(std::max(room - least_sum, 0.0) + least_squares_[k++]);
      restrict_row(i, {-radius, radius});
    }
  }

  /// Whether no row, nor the objective, can tell the ends of the implied range apart.
  bool is_pinned(int j) const {
    const double width = box_[j].upper - box_[j].lower;
    const auto is_blind = [width](double coefficient) { return width * std::abs(coefficient) <= pinned_width; };
    return is_blind(1.0) && is_blind(draft_.column(j).cost) &&
           std::ranges::all_of(draft_.column_entries(j), is_blind, &Link::value);
  }

  double pinned_value(int j) const {
    const Interval bounds = draft_.column(j).bounds;
    if (box_[j].lower == bounds.lower) return bounds.lower;
    if (box_[j].upper == bounds.upper) return bounds.upper;
    return std::midpoint(box_[j].lower, box_[j].upper);
  }

  Draft& draft_;
  std::vector<Interval> box_;
  std::vector<double> least_squares_;  // by entry of the current tail
  bool has_integers_ = false;
  bool progress_ = false;
};

}  // namespace

void propagate_bounds(Draft& draft, Budget& budget) {
  Propagator propagator(draft);
  int sweeps_left = propagator.max_sweeps();
  while (sweeps_left > 0 && propagator.sweep(budget)) --sweeps_left;
  if (!draft.infeasible()) propagator.keep_useful_bounds();
}

}  // namespace conecut::presolve
