#include <algorithm>
#include <cmath>

#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

/// Each column of a row may try it as its definition, at the cost of the row's length.
constexpr std::size_t longest_tight_row = 256;

/// The rows that resist a move of a column in one direction, counted up to two.
struct Locks {
  int count = 0;
  Link last{};
};

Locks locks_of(const WorkingProblem& working, int j, double direction) {
  Locks locks;
  for (const Link& link : working.column_entries(j)) {
    if (!working.row(link.index).locks(direction * link.value)) continue;
    locks.last = link;
    if (++locks.count == 2) break;
  }
  return locks;
}

double nearest_to_zero(Interval bounds) { return std::clamp(0.0, bounds.lower, bounds.upper); }

bool is_only_in_linear_rows(const WorkingProblem& working, int j) {
  return std::ranges::all_of(working.column_entries(j),
                             [&working](const Link& link) { return working.row(link.index).role == Role::linear; });
}

/// A column that moves without cost, lock or bound can satisfy all its rows. Postsolve moves it just far enough.
void remove_with_its_rows(WorkingProblem& working, int j, double direction) {
  using enum Postsolve::Action;
  const Column& column = working.column(j);
  const Postsolve::Action up = column.integer ? raise_to_ceil : raise_to;
  const Postsolve::Action down = column.integer ? lower_to_floor : lower_to;
  while (!working.column_entries(j).empty()) {
    const Link link = working.column_entries(j).back();
    const Row& row = working.row(link.index);
    const double side = end_of(row.sides, -direction * link.value);
    if (std::isfinite(side)) {
      working.postsolve().record(direction > 0.0 ? up : down, j, (side - row.offset) / link.value,
                                 working.copy_row(link.index, -link.value, j));
    }
    working.remove_row(link.index);
  }
  working.postsolve().mark_not_affine(j);
  working.fix(j, nearest_to_zero(column.bounds));
}

/// Moves a column as far as it goes in a direction that does not worsen the objective.
void push_column(WorkingProblem& working, int j, double direction, Keep keep) {
  const Column& column = working.column(j);
  const double bound = end_of(column.bounds, direction);
  const Locks locks = locks_of(working, j, direction);
  if (std::isfinite(bound)) {
    if (locks.count == 0) working.fix(j, bound);
  } else if (locks.count == 0) {
    if (column.cost == 0.0 && keep == Keep::optimum && is_only_in_linear_rows(working, j)) {
      remove_with_its_rows(working, j, direction);
    }
  } else if (locks.count == 1 && !column.integer) {
    const auto [i, position, value] = locks.last;
    const Row& row = working.row(i);
    const bool is_epigraph = working.column_entries(j).size() == 1 && std::isinf(end_of(column.bounds, -direction));
    if (row.role == Role::linear && !row.is_equality() &&
        (is_epigraph || working.row_entries(i).size() <= longest_tight_row)) {
      substitute_from_tight_row(working, i, end_of(row.sides, direction * value), {j, value});
    }
  }
}

}  // namespace

void reduce_column(WorkingProblem& working, int j, Keep keep) {
  const Column& column = working.column(j);
  const auto [lower, upper] = column.bounds;
  if (cancelling_sum(lower, -upper, roundoff) == 0.0 && (lower == upper || !column.integer))
    return working.fix(j, lower);
  if (keep == Keep::all_points) return;
  if (working.column_entries(j).empty() && column.cost == 0.0) return working.fix(j, nearest_to_zero(column.bounds));
  for (const double direction : {-1.0, 1.0}) {
    if (!column.removed && direction * column.cost <= 0.0) push_column(working, j, direction, keep);
  }
}

}  // namespace conecut::presolve
