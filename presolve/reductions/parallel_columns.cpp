// When the column of y is r times that of x, the rows see only x + r y.

#include <algorithm>
#include <cmath>

#include "presolve/reductions/parallel_lines.hpp"
#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

/// With costs in the same ratio, the column of x stands for x + r y from here on.
void merge(Draft& draft, int x, int y, double ratio) {
  using enum Postsolve::Action;
  const Interval x_bounds = draft.column(x).bounds;
  const Interval y_bounds = draft.column(y).bounds;
  Postsolve& postsolve = draft.postsolve();
  const auto limit = [&](Postsolve::Action action, double constant, std::span<const Entry> terms) {
    if (std::isfinite(constant)) postsolve.record(action, y, constant, terms);
  };

  // Read upwards: y starts at zero, moves until x fits its bounds, keeps to its own, and x takes the rest.
  const Entry rest[] = {{x, 1.0}, {y, -ratio}};
  const Entry share[] = {{x, 1.0 / ratio}};
  const Interval fitting = x_bounds / -ratio;
  postsolve.record(assign, x, 0.0, rest);
  limit(raise_to, y_bounds.lower, {});
  limit(lower_to, y_bounds.upper, {});
  limit(raise_to, fitting.lower, share);
  limit(lower_to, fitting.upper, share);
  postsolve.record(assign, y, 0.0);
  postsolve.mark_not_affine(y);
  postsolve.record_transfer(x, y, ratio, 0.0);

  const Interval added = ratio * y_bounds;
  draft.remove_column(y);
  draft.set_bounds(x, {x_bounds.lower + added.lower, x_bounds.upper + added.upper});
}

/// Fixes y at its cheaper bound if x can make up for the move without limit.
bool fix_if_dominated(Draft& draft, int x, int y, double ratio) {
  const double direction = draft.column(y).cost > ratio * draft.column(x).cost ? -1.0 : 1.0;
  const double bound = end_of(draft.column(y).bounds, direction);
  if (std::isinf(bound) || std::isfinite(end_of(draft.column(x).bounds, -direction * ratio))) return false;
  draft.postsolve().record_transfer(x, y, ratio, bound);
  draft.fix(y, bound);
  return true;
}

bool has_moderate_bounds(const Column& column) {
  const auto is_moderate = [](double bound) { return std::isinf(bound) || std::abs(bound) <= largest_moderate_bound; };
  return is_moderate(column.bounds.lower) && is_moderate(column.bounds.upper);
}

}  // namespace

void merge_parallel_columns(Draft& draft, Budget& budget) {
  const auto is_eligible = [&draft](int j) { return has_moderate_bounds(draft.column(j)); };
  for (const auto& [x, y, ratio] : find_parallel(draft.matrix().columns(), draft.num_rows(), is_eligible, budget)) {
    const Column& first = draft.column(x);
    const Column& second = draft.column(y);
    if (first.removed || first.integer != second.integer) continue;
    const double imbalance = std::max(std::abs(ratio), 1.0 / std::abs(ratio));
    if (imbalance > (first.integer ? 1.0 : max_amplification)) continue;
    if (nearly_equal(second.cost, ratio * first.cost)) {
      merge(draft, x, y, ratio);
    } else if (!fix_if_dominated(draft, x, y, ratio)) {
      fix_if_dominated(draft, y, x, 1.0 / ratio);
    }
  }
}

}  // namespace conecut::presolve
