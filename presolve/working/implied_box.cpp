#include "presolve/working/implied_box.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace conecut::presolve {
namespace {

/// Bounds can converge for ever, so a call ends after this many passes over the problem. Without integers only a
/// fixing can be gained, and one pass finds nearly all.
constexpr int passes_with_integers = 16;
constexpr int passes_without_integers = 1;

/// A smaller gain of a continuous bound, as a share of the width, is not followed up.
constexpr double significant_share = 0.05;

/// A larger bound is of no use, and spoils the sums that it enters.
constexpr double largest_derived_bound = 1e9;

/// A range this narrow is a point, widened by the allowance for rounding.
constexpr double pinned_width = 1e-11;

/// Whether no row, nor the objective, can tell the ends of the implied range apart.
bool is_pinned(const WorkingProblem& working, int j, Interval implied) {
  const double width = implied.upper - implied.lower;
  const auto is_blind = [width](double coefficient) { return width * std::abs(coefficient) <= pinned_width; };
  return is_blind(1.0) && is_blind(working.column(j).cost) &&
         std::ranges::all_of(working.column_entries(j), is_blind, &Link::value);
}

double pinned_value(Interval bounds, Interval implied) {
  if (implied.lower == bounds.lower) return bounds.lower;
  if (implied.upper == bounds.upper) return bounds.upper;
  return std::midpoint(implied.lower, implied.upper);
}

}  // namespace

ImpliedBox::ImpliedBox(const WorkingProblem& working, Budget& budget)
    : working_(working),
      budget_(budget),
      box_(working.num_columns()),
      leeway_(working.num_rows()),
      queued_(working.num_rows() + working.num_cones()),
      has_integers_(working.has_integers()) {
  work_per_call_ = (has_integers_ ? passes_with_integers : passes_without_integers) *
                   (working.matrix().rows().nonzeros() + std::ssize(queued_));
  for (int j = 0; j < working.num_columns(); ++j) box_[j] = working.column(j).bounds;
  for (int i = 0; i < working.num_rows(); ++i) {
    if (working.row(i).role == Role::linear) enqueue(i);
  }
  for (int cone = 0; cone < working.num_cones(); ++cone) {
    propagates_.push_back(static_cast<char>(working.shape(cone).propagates()));
    if (propagates_[cone] && !working.members(cone).empty()) enqueue(working.num_rows() + cone);
  }
}

void ImpliedBox::restrict_to(int j, Interval bounds) {
  if (bounds.lower > box_[j].lower) move_bound(j, -1.0, bounds.lower);
  if (bounds.upper < box_[j].upper) move_bound(j, 1.0, bounds.upper);
}

bool ImpliedBox::propagate() {
  std::int64_t work_left = work_per_call_;
  const auto charge = [&](int i) {
    const std::int64_t work = 1 + std::ssize(working_.row_entries(i));
    work_left -= work;
    budget_.spend(work);
  };
  for (std::size_t next = 0; next < queue_.size(); ++next) {  // the queue grows meanwhile
    const int constraint = queue_[next];
    const int cone = constraint - working_.num_rows();
    if (!empty_ && work_left > 0 && !budget_.exhausted()) {
      if (cone < 0) {
        charge(constraint);
        visit_row(constraint);
      } else {
        std::ranges::for_each(working_.members(cone), charge);
        visit_cone(cone);
      }
    }
    queued_[constraint] = false;
  }
  queue_.clear();
  return !empty_;
}

void ImpliedBox::begin_trial() {
  changes_.clear();
  in_trial_ = true;
}

void ImpliedBox::end_trial() {
  for (; !changes_.empty(); changes_.pop_back()) box_[changes_.back().column] = changes_.back().replaced;
  for (; !replaced_leeway_.empty(); replaced_leeway_.pop_back()) {
    leeway_[replaced_leeway_.back().first] = replaced_leeway_.back().second;
  }
  in_trial_ = empty_ = false;
}

void ImpliedBox::enqueue(int constraint) {
  if (!std::exchange(queued_[constraint], true)) queue_.push_back(constraint);
}

void ImpliedBox::set_leeway(int i, Leeway leeway) {
  if (in_trial_) replaced_leeway_.emplace_back(i, leeway_[i]);
  leeway_[i] = leeway;
}

void ImpliedBox::visit_row(int i) { set_leeway(i, restrict_row(i, working_.row(i).sides)); }

ImpliedBox::Leeway ImpliedBox::restrict_row(int i, Interval allowed) {
  Leeway leeway{infinity, infinity};
  Activity known = activity(i);
  if (std::isfinite(allowed.upper) && known.least.infinite_terms <= 1) {
    const std::size_t changes_before = changes_.size();
    leeway[0] = restrict_side(i, 1.0, allowed.upper, known.least);
    // That side moved bounds which the other one sums.
    if (std::isfinite(allowed.lower) && changes_.size() > changes_before) known = activity(i);
  }
  if (std::isfinite(allowed.lower) && known.greatest.infinite_terms <= 1) {
    const std::size_t changes_before = changes_.size();
    leeway[1] = restrict_side(i, -1.0, allowed.lower, known.greatest);
    if (std::isfinite(allowed.upper) && changes_.size() > changes_before) leeway[0] = 0.0;
  }
  return leeway;
}

/// Applies direction * form <= direction * side, where `best` is the extreme of the form that is farthest inside.
/// It may have one infinite term, whose column is then the only one to gain a bound. Returns the leeway.
double ImpliedBox::restrict_side(int i, double direction, double side, const Extreme& best) {
  const std::span<const Link> entries = working_.row_entries(i);
  double slack = direction * (side - best.finite_part);
  if (best.infinite_terms == 0) {
    empty_ = empty_ || slack < -working_.tolerance() * check_scale(best, side);
    if (empty_) return 0.0;
    slack = std::max(slack, 0.0);
  }
  slack += roundoff * static_cast<double>(entries.size()) * std::max(best.largest_term, std::abs(side));
  double widest = 0.0;
  for (const Link& link : entries) {
    const Interval& bounds = box_[link.index];
    const double slope = direction * link.value;
    const double base = end_of(bounds, -slope);
    if (best.infinite_terms == 1 && std::isfinite(base)) continue;
    if (std::abs(slope) * (bounds.upper - bounds.lower) > slack) {
      const double allowed = working_.column(link.index).integer ? slack + working_.tolerance() : slack;
      limit(link.index, slope, implied_bound(best, allowed, slope, base));
    }
    widest = std::max(widest, std::abs(slope) * (bounds.upper - bounds.lower));
  }
  return slack - widest;
}

/// Lowers the upper bound or raises the lower one, by the sign of `direction`.
void ImpliedBox::limit(int j, double direction, double value) {
  const double sign = std::copysign(1.0, direction);
  const bool integer = working_.column(j).integer;
  if (integer) value = sign * std::floor(sign * value + working_.tolerance()) + 0.0;
  if (std::abs(value) > largest_derived_bound) return;
  Interval& bounds = box_[j];
  value = std::clamp(value, bounds.lower, bounds.upper);
  const double gain = sign * (end_of(bounds, sign) - value);
  if (!(gain > 0.0)) return;
  const double width = std::isfinite(end_of(bounds, -sign)) ? bounds.upper - bounds.lower : std::abs(value);
  if (integer || gain >= std::max(significant_share * width, negligible)) return move_bound(j, sign, value);
  changes_.push_back({j, bounds});
  (sign > 0.0 ? bounds.upper : bounds.lower) = value;
}

void ImpliedBox::move_bound(int j, double direction, double value) {
  changes_.push_back({j, box_[j]});
  const double gain = std::abs(value - std::exchange(direction > 0.0 ? box_[j].upper : box_[j].lower, value));
  budget_.spend(std::ssize(working_.column_entries(j)));
  for (const Link& link : working_.column_entries(j)) {
    const Row& row = working_.row(link.index);
    const bool lowers_greatest = direction * link.value > 0.0;
    if (row.role != Role::linear) {
      if (propagates_[row.cone] && row.locks(lowers_greatest ? -1.0 : 1.0)) enqueue(working_.num_rows() + row.cone);
    } else if (!queued_[link.index] && std::isfinite(lowers_greatest ? row.sides.lower : row.sides.upper)) {
      Leeway leeway = leeway_[link.index];
      leeway[lowers_greatest] -= std::abs(link.value) * gain;
      if (leeway[lowers_greatest] >= 0.0) {
        set_leeway(link.index, leeway);
      } else {
        enqueue(link.index);  // also when a bound became finite, and two infinities gave no number
      }
    }
  }
}

/// Widens a value that passes through a square root or a division, which can magnify its error without limit.
double ImpliedBox::widened(double value, double direction) const {
  return value + direction * working_.tolerance() * std::max(1.0, std::abs(value));
}

void ImpliedBox::visit_cone(int cone) {
  const std::span<const int> members = working_.members(cone);
  allowed_.clear();
  if (has_integers_) {
    for (const int i : members) {
      const Interval range = activity(i).range();
      allowed_.push_back({widened(range.lower, -1.0), widened(range.upper, 1.0)});
    }
    working_.shape(cone).tighten(allowed_);
  } else {
    for (const int i : members) allowed_.push_back(working_.row(i).sides);
  }
  for (std::size_t k = 0; k < members.size(); ++k) {
    if (allowed_[k].lower > -infinity || allowed_[k].upper < infinity) restrict_row(members[k], allowed_[k]);
  }
}

void keep_integer_bounds(WorkingProblem& working, const ImpliedBox& box, Budget& /*budget*/) {
  for (int j = 0; j < working.num_columns(); ++j) {
    if (working.column(j).integer && !working.column(j).removed) working.tighten_bounds(j, box[j]);
  }
}

void fix_pinned_columns(WorkingProblem& working, const ImpliedBox& box, Budget& /*budget*/) {
  for (int j = 0; j < working.num_columns(); ++j) {
    const Column& column = working.column(j);
    if (column.integer || column.removed || !is_pinned(working, j, box[j])) continue;
    working.fix(j, pinned_value(column.bounds, box[j]));
  }
}

}  // namespace conecut::presolve
