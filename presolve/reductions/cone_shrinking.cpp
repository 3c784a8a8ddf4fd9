#include <algorithm>
#include <cmath>
#include <vector>

#include "cones/norm_view.hpp"
#include "presolve/reductions/reductions.hpp"
#include "presolve/working/activity.hpp"

namespace conecut::presolve {
namespace {

bool is_constant(const WorkingProblem& working, int i) { return working.row_entries(i).empty(); }

/// Turns the heads into linear rows with these sides. The tail must have left the cone.
void release_heads(WorkingProblem& working, int cone, Interval sides) {
  for (const int i : working.heads(cone)) working.set_sides(i, sides);
  working.compact_cone(cone);
}

/// With a head at zero the tail is zero too.
void collapse(WorkingProblem& working, int cone) {
  for (const int i : working.tail(cone)) working.set_sides(i, {0.0, 0.0});
  release_heads(working, cone, nonnegative);
}

void remove_tail(WorkingProblem& working, int cone) {
  for (const int i : working.tail(cone)) working.remove_row(i);
}

bool has_vanishing_head(const WorkingProblem& working, int cone) {
  return std::ranges::any_of(working.heads(cone), [&](int i) { return activity_of(working, i).range().upper <= 0.0; });
}

/// Leaves at most one constant in the tail, and that one nonzero. Returns its row, or -1.
int merge_constant_tail(WorkingProblem& working, int cone) {
  int kept = -1;
  bool removed_any = false;
  for (const int i : working.tail(cone)) {
    if (!is_constant(working, i)) continue;
    const double offset = working.row(i).offset;
    if (kept < 0 && offset != 0.0) {
      kept = i;
      continue;
    }
    if (offset != 0.0) working.set_offset(kept, std::hypot(working.row(kept).offset, offset));
    working.remove_row(i);
    removed_any = true;
  }
  if (removed_any) working.compact_cone(cone);
  return kept;
}

/// h >= ||c, w|| with constants h and c is sqrt(h^2 - c^2) >= ||w||.
void absorb_into_head(WorkingProblem& working, int cone, int constant_row) {
  const int head = working.heads(cone)[0];
  const double h = working.row(head).offset;
  const double c = std::abs(working.row(constant_row).offset);
  const double scale = std::max({1.0, working.row(head).magnitude, working.row(constant_row).magnitude});
  if (c - h > working.tolerance() * scale) return working.declare_infeasible();
  working.set_offset(head, std::sqrt(std::max(cancelling_sum(h, -c, roundoff), 0.0) * (h + c)));
  working.remove_row(constant_row);
  working.compact_cone(cone);
}

/// h >= |t| is a range when either is constant, and otherwise the pair h + t >= 0, h - t >= 0.
void linearize_absolute_value(WorkingProblem& working, int cone) {
  const int head = working.members(cone)[0];
  const int entry = working.members(cone)[1];
  const double h = working.row(head).offset;
  const double t = working.row(entry).offset;
  if (is_constant(working, entry)) {
    working.remove_row(entry);
    return release_heads(working, cone, {std::abs(t), infinity});
  }
  if (is_constant(working, head)) {
    working.set_sides(entry, {-h, h});
  } else {
    working.replace_by_sum_and_difference(head, entry);
    working.set_sides(entry, nonnegative);
  }
  release_heads(working, cone, nonnegative);
}

/// 2 u v >= c^2 with constants u > 0 and c is v >= c^2 / (2 u).
void linearize_product(WorkingProblem& working, int cone, int constant_row) {
  const std::span<const int> heads = working.heads(cone);
  const auto fixed = std::ranges::find_if(heads, [&working](int i) { return is_constant(working, i); });
  if (fixed == heads.end()) return;
  const double least = square(working.row(constant_row).offset) / (2.0 * working.row(*fixed).offset);
  if (!std::isfinite(least)) return;
  working.set_sides(fixed == heads.begin() ? heads[1] : heads[0], {least, infinity});
  working.remove_row(*fixed);
  working.remove_row(constant_row);
  working.compact_cone(cone);
}

bool always_holds(const WorkingProblem& working, int cone) {
  double capacity = 1.0;  // the least square of the norm that the heads allow
  for (const int i : working.heads(cone)) {
    const double least = activity_of(working, i).range().lower;
    if (least <= 0.0) return false;
    capacity *= least;
  }
  capacity *= norm_of(working.kind(cone)).is_rotated() ? 2.0 : capacity;
  for (const int i : working.tail(cone)) {
    capacity -= square(greatest_magnitude(activity_of(working, i).range()));
    if (!(capacity >= 0.0)) return false;
  }
  return true;
}

}  // namespace

void remove_constant_cone(WorkingProblem& working, int cone) {
  std::vector<double> values, scales;
  for (const int i : working.members(cone)) {
    if (!is_constant(working, i)) return;
    values.push_back(working.row(i).offset);
    scales.push_back(std::max(1.0, working.row(i).magnitude));
  }
  if (working.shape(cone).violation(values, scales) > working.tolerance()) return working.declare_infeasible();
  for (const int i : working.members(cone)) working.remove_row(i);
  working.compact_cone(cone);
}

void shrink_cone(WorkingProblem& working, int cone) {
  if (has_vanishing_head(working, cone)) return collapse(working, cone);
  const int constant_row = merge_constant_tail(working, cone);
  const std::size_t tail_size = working.tail(cone).size();
  if (tail_size == 0 || always_holds(working, cone)) {
    remove_tail(working, cone);
    return release_heads(working, cone, nonnegative);
  }
  if (norm_of(working.kind(cone)).is_rotated()) {
    if (tail_size == 1 && constant_row >= 0) linearize_product(working, cone, constant_row);
  } else if (tail_size == 1) {
    linearize_absolute_value(working, cone);
  } else if (constant_row >= 0 && is_constant(working, working.heads(cone)[0])) {
    absorb_into_head(working, cone, constant_row);
  }
}

}  // namespace conecut::presolve
