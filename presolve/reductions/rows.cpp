#include <algorithm>
#include <cmath>

#include "presolve/reductions/reductions.hpp"
#include "presolve/working/activity.hpp"

namespace conecut::presolve {
namespace {

/// One side of a row, as direction * form <= direction * value.
struct Side {
  double direction;
  double value;
  Extreme best;  // the extreme of the row that is farthest inside this side
  Extreme worst;

  double slack(const Extreme& extreme) const { return direction * (value - extreme.finite_part); }
  double noise(const Extreme& extreme) const { return roundoff * std::max(extreme.largest_term, std::abs(value)); }
};

Side side_of(const Row& row, const Activity& activity, double direction) {
  if (direction > 0.0) return {direction, row.sides.upper, activity.least, activity.greatest};
  return {direction, row.sides.lower, activity.greatest, activity.least};
}

bool is_unreachable(const Side& side, double tolerance) {
  return side.best.infinite_terms == 0 && side.slack(side.best) < -tolerance * check_scale(side.best, side.value);
}

/// Whether the side can be met only with every column at a bound.
bool is_forcing(const WorkingProblem& working, int i, const Side& side) {
  if (side.best.infinite_terms > 0) return false;
  const double slack = side.slack(side.best);
  // A miss that is too small to prove anything here may still be exact, and is then for the search to find.
  if (slack < -working.tolerance()) return false;
  return slack <= side.noise(side.best) && std::ranges::all_of(working.row_entries(i), [slack](const Link& link) {
           return slack <= negligible * std::abs(link.value);
         });
}

void force(WorkingProblem& working, int i, const Side& side) {
  const std::span<const Entry> entries = working.copy_row(i);
  working.remove_row(i);
  for (const auto& [j, value] : entries) working.fix(j, end_of(working.column(j).bounds, -side.direction * value));
}

/// Whether the bounds imply the side, even for a point that misses them by the accuracy of a reduced point.
bool is_redundant(const WorkingProblem& working, int i, const Side& side) {
  if (side.worst.infinite_terms > 0) return false;
  const double slack = side.slack(side.worst);
  if (slack < -side.noise(side.worst)) return false;
  const double harmless = max_amplification * check_scale(side.worst, side.value) + slack / reduced_accuracy;
  return std::ranges::all_of(working.row_entries(i), [&](const Link& link) {
    return std::abs(link.value) <= harmless || working.column(link.index).integer;
  });
}

/// Returns true when the bounds now stand for the row.
bool move_to_bounds(WorkingProblem& working, int i) {
  const Row& row = working.row(i);
  const Link link = working.row_entries(i).front();
  const Interval allowed = shifted(row.sides, -row.offset);
  const double nearest_side = std::min(std::abs(allowed.lower), std::abs(allowed.upper));
  const double amplification = std::abs(link.value) / std::max({1.0, row.magnitude, nearest_side});
  if (working.column(link.index).integer) {
    // Rounding may forgive only what the row would: 1e9 z >= 1 rules out z = 0.
    const double in_row = working.tolerance() + data_noise * std::max(row.magnitude, nearest_side);
    const double forgiven = std::min(working.tolerance(), in_row / std::abs(link.value));
    working.tighten_bounds(link.index, integer_hull(allowed / link.value, forgiven));
    return true;
  }
  working.tighten_bounds(link.index, allowed / link.value);
  return amplification <= max_amplification || is_point(working.column(link.index).bounds);
}

/// Such a term is what rounding left of a zero. Once the others were fixed, it would be all of the row, and their
/// rounding errors would decide its column. An inequality is widened by what it could add.
void drop_noise(WorkingProblem& working, int i) {
  double largest = 0.0, least = infinity;
  for (const Link& link : working.row_entries(i)) {
    largest = std::max(largest, std::abs(link.value));
    least = std::min(least, std::abs(link.value));
  }
  const double limit = coefficient_noise * std::min(largest, 1.0);
  if (least > limit) return;
  double dropped = 0.0;
  for (int position = working.matrix().rows().length(i) - 1; position >= 0; --position) {
    const Link link = working.row_entries(i)[position];
    const Interval term = link.value * working.column(link.index).bounds;
    if (dropped + greatest_magnitude(term) > limit) continue;
    dropped += greatest_magnitude(term);
    const Interval sides = working.row(i).sides;
    if (!is_point(sides)) working.set_sides(i, {sides.lower - term.upper, sides.upper - term.lower});
    working.set_coefficient(i, position, 0.0);
  }
}

void reduce_singleton(WorkingProblem& working, int i) {
  const int j = working.row_entries(i).front().index;
  if (move_to_bounds(working, i)) working.remove_row(i);
  // Fixing at once keeps a chain of fixings within one pass over the rows.
  const Interval bounds = working.column(j).bounds;
  if (is_point(bounds)) working.fix(j, bounds.lower);
}

}  // namespace

void reduce_row(WorkingProblem& working, int i) {
  drop_noise(working, i);
  const Row& row = working.row(i);
  const Activity activity = activity_of(working, i);
  Interval needed = whole_line;
  for (const double direction : {-1.0, 1.0}) {
    const Side side = side_of(row, activity, direction);
    if (std::isinf(side.value)) continue;
    if (is_unreachable(side, working.tolerance())) return working.declare_infeasible();
    if (is_forcing(working, i, side)) return force(working, i, side);
    if (row.is_equality() || !is_redundant(working, i, side))
      (direction > 0.0 ? needed.upper : needed.lower) = side.value;
  }

  if (std::isinf(needed.lower) && std::isinf(needed.upper)) return working.remove_row(i);
  if (needed.lower != row.sides.lower || needed.upper != row.sides.upper) working.set_sides(i, needed);
  if (working.row_entries(i).size() == 1) reduce_singleton(working, i);
}

}  // namespace conecut::presolve
