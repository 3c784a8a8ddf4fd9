// A row rest + c(z) <= 0, with c affine, may be slack whenever z is off its bound. Then c is turned about its value at
// that bound until the slack is gone. The new row holds at every feasible point and implies the old one, so the
// feasible points stay the same, even if the bounds that showed the slack came from the row itself.

#include "presolve/reductions/coefficients.hpp"

#include <algorithm>
#include <cmath>

#include "cones/norm_view.hpp"

namespace conecut::presolve {
namespace {

/// A smaller change, as a share of the coefficient, only spoils round numbers.
constexpr double least_change = 1e-3;

/// A new coefficient below this share of the row's constant would scale the row badly.
constexpr double least_coefficient = 1e-6;

/// With more values between zero and the bound, the offset would lose digits.
constexpr double largest_pivot_value = 1e4;

/// The sign with which the form of an inequality or a head is bounded from above.
double direction_of(const Row& row) { return std::isfinite(row.sides.upper) ? 1.0 : -1.0; }

/// Undoes the allowance for rounding in an implied bound.
double snapped(double value) {
  const double distance = std::abs(value - std::round(value));
  return distance < std::min(coefficient_noise * std::abs(value), reduced_accuracy) ? std::round(value) : value;
}

/// The extreme of a row in a direction, without its offset and the term of one column.
double extreme_of_rest(const WorkingProblem& working, const ImpliedBox& box, int i, int j, double direction) {
  double sum = 0.0;
  bool has_allowance = false;
  for (const Link& link : working.row_entries(i)) {
    if (link.index == j) continue;
    const Column& column = working.column(link.index);
    const double bound = end_of(box[link.index], direction * link.value);
    sum += link.value * bound;
    has_allowance = has_allowance || (!column.integer && bound != end_of(column.bounds, direction * link.value));
  }
  return has_allowance ? snapped(sum) : sum;
}

/// A value of a head at which its cone holds all over the box. Infinite if the column is in another of its entries.
double sufficient_head(const WorkingProblem& working, const ImpliedBox& box, int i, int j) {
  const int cone = working.row(i).cone;
  const auto is_other_entry = [&](const Link& link) { return link.index != i && working.row(link.index).cone == cone; };
  if (std::ranges::any_of(working.column_entries(j), is_other_entry)) return infinity;
  double squares = 0.0;
  for (const int k : working.tail(cone)) squares += square(greatest_magnitude(box.activity(k).range()));
  if (!norm_of(working.kind(cone)).is_rotated()) return std::sqrt(squares);
  const std::span<const int> heads = working.heads(cone);
  const double other = box.activity(heads.front() == i ? heads.back() : heads.front()).range().lower;
  return other > working.tolerance() ? squares / (2.0 * other) : infinity;
}

void tighten_row(WorkingProblem& working, const ImpliedBox& box, int i, Budget& budget) {
  const double direction = direction_of(working.row(i));
  const double side = end_of(working.row(i).sides, direction);
  // No step of any column changes this, and neither does the tightening of a coefficient.
  const double excess = direction * (end_of(box.activity(i).range(), direction) - side);
  if (!(excess > 0.0) || std::isinf(excess)) return;
  for (int position = working.matrix().rows().length(i) - 1; position >= 0; --position) {
    const Link link = working.row_entries(i)[position];
    const int j = link.index;
    if (!working.column(j).integer || is_point(box[j]) || std::abs(link.value) * (1.0 - least_change) < excess)
      continue;
    if (!budget.spend(std::ssize(working.row_entries(i)))) return;
    const double tight = end_of(box[j], direction * link.value);
    const double loose = tight - std::copysign(1.0, direction * link.value);
    const double enough = -extreme_of_rest(working, box, i, j, direction);
    const Row& row = working.row(i);
    const double at_tight = row.offset - end_of(row.sides, direction) + link.value * tight;
    // Were the coefficient to change sign, the values beyond `loose` would be cut off.
    if (direction * (at_tight - enough) >= 0.0) remove_slack(working, {i, j, tight, loose, enough});
  }
}

}  // namespace

std::optional<Slack> find_slack(const WorkingProblem& working, const ImpliedBox& box, int i, int j) {
  const Row& row = working.row(i);
  if (!row.is_one_sided() && row.role != Role::head) return std::nullopt;
  double enough = -extreme_of_rest(working, box, i, j, direction_of(row));
  if (row.role == Role::head && std::isfinite(enough)) enough += sufficient_head(working, box, i, j);
  if (!std::isfinite(enough)) return std::nullopt;
  const Interval bounds = working.column(j).bounds;
  const double loose = box[j].lower;
  return Slack{i, j, loose == bounds.lower ? bounds.upper : bounds.lower, loose, enough};
}

bool remove_slack(WorkingProblem& working, const Slack& slack) {
  const auto [i, j, tight, loose, enough] = slack;
  const std::span<const Link> column = working.column_entries(j);
  const auto link = std::ranges::find(column, i, &Link::index);
  if (link == column.end() || std::abs(tight) > largest_pivot_value) return false;
  const Row& row = working.row(i);
  const double direction = direction_of(row);
  const double constant = row.offset - end_of(row.sides, direction);
  const double spare = direction * (enough - (constant + link->value * loose));
  if (spare <= std::max(least_change * std::abs(link->value), working.tolerance())) return false;

  const double at_tight = cancelling_sum(constant, link->value * tight, roundoff);
  double step = at_tight - enough;
  if (std::abs(step) < working.tolerance()) step = cancelling_sum(at_tight, -enough, coefficient_noise);
  // The new row touches points that had slack, and a huge penalty on it would make a cost of any rounding error.
  if (step != std::round(step)) step += direction * 3.0 * roundoff * (std::abs(enough) + std::abs(step * tight));
  const double coefficient = step / (tight - loose);
  if (coefficient != 0.0 && std::abs(coefficient) < least_coefficient * std::max(1.0, std::abs(at_tight))) return false;
  working.set_coefficient(i, link->twin, coefficient);
  working.set_offset(i, cancelling_sum(at_tight, -coefficient * tight, roundoff));
  if (end_of(row.sides, direction) != 0.0) working.set_sides(i, -direction * nonnegative);
  return true;
}

void tighten_coefficients(WorkingProblem& working, const ImpliedBox& box, Budget& budget) {
  for (int i = 0; i < working.num_rows() && !working.infeasible(); ++i) {
    if (working.row(i).is_one_sided() && budget.spend(std::ssize(working.row_entries(i))))
      tighten_row(working, box, i, budget);
  }
}

}  // namespace conecut::presolve
