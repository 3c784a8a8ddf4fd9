#include <algorithm>
#include <cmath>
#include <vector>

#include "cones/norm_view.hpp"
#include "presolve/draft/activity.hpp"
#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

bool is_constant(const Draft& draft, int i) { return draft.row_entries(i).empty(); }

/// Turns the heads into linear rows with these sides. The tail must have left the cone.
void release_heads(Draft& draft, int cone, Interval sides) {
  for (const int i : draft.heads(cone)) draft.set_sides(i, sides);
  draft.compact_cone(cone);
}

/// With a head at zero the tail is zero too.
void collapse(Draft& draft, int cone) {
  for (const int i : draft.tail(cone)) draft.set_sides(i, {0.0, 0.0});
  release_heads(draft, cone, nonnegative);
}

void remove_tail(Draft& draft, int cone) {
  for (const int i : draft.tail(cone)) draft.remove_row(i);
}

bool has_vanishing_head(const Draft& draft, int cone) {
  return std::ranges::any_of(draft.heads(cone), [&](int i) { return activity_of(draft, i).range().upper <= 0.0; });
}

/// Leaves at most one constant in the tail, and that one nonzero. Returns its row, or -1.
int merge_constant_tail(Draft& draft, int cone) {
  int kept = -1;
  bool removed_any = false;
  for (const int i : draft.tail(cone)) {
    if (!is_constant(draft, i)) continue;
    const double offset = draft.row(i).offset;
    if (kept < 0 && offset != 0.0) {
      kept = i;
      continue;
    }
    if (offset != 0.0) draft.set_offset(kept, std::hypot(draft.row(kept).offset, offset));
    draft.remove_row(i);
    removed_any = true;
  }
  if (removed_any) draft.compact_cone(cone);
  return kept;
}

/// h >= ||c, w|| with constants h and c is sqrt(h^2 - c^2) >= ||w||.
void absorb_into_head(Draft& draft, int cone, int constant_row) {
  const int head = draft.heads(cone)[0];
  const double h = draft.row(head).offset;
  const double c = std::abs(draft.row(constant_row).offset);
  const double scale = std::max({1.0, draft.row(head).magnitude, draft.row(constant_row).magnitude});
  if (c - h > draft.tolerance() * scale) return draft.declare_infeasible();
  draft.set_offset(head, std::sqrt(std::max(cancelling_sum(h, -c, roundoff), 0.0) * (h + c)));
  draft.remove_row(constant_row);
  draft.compact_cone(cone);
}

/// h >= |t| is a range when either is constant, and otherwise the pair h + t >= 0, h - t >= 0.
void linearize_absolute_value(Draft& draft, int cone) {
  const int head = draft.members(cone)[0];
  const int entry = draft.members(cone)[1];
  const double h = draft.row(head).offset;
  const double t = draft.row(entry).offset;
  if (is_constant(draft, entry)) {
    draft.remove_row(entry);
    return release_heads(draft, cone, {std::abs(t), infinity});
  }
  if (is_constant(draft, head)) {
    draft.set_sides(entry, {-h, h});
  } else {
    draft.replace_by_sum_and_difference(head, entry);
    draft.set_sides(entry, nonnegative);
  }
  release_heads(draft, cone, nonnegative);
}

/// 2 u v >= c^2 with constants u > 0 and c is v >= c^2 / (2 u).
void linearize_product(Draft& draft, int cone, int constant_row) {
  const std::span<const int> heads = draft.heads(cone);
  const auto fixed = std::ranges::find_if(heads, [&draft](int i) { return is_constant(draft, i); });
  if (fixed == heads.end()) return;
  const double least = square(draft.row(constant_row).offset) / (2.0 * draft.row(*fixed).offset);
  if (!std::isfinite(least)) return;
  draft.set_sides(fixed == heads.begin() ? heads[1] : heads[0], {least, infinity});
  draft.remove_row(*fixed);
  draft.remove_row(constant_row);
  draft.compact_cone(cone);
}

bool always_holds(const Draft& draft, int cone) {
  double capacity = 1.0;  // the least square of the norm that the heads allow
  for (const int i : draft.heads(cone)) {
    const double least = activity_of(draft, i).range().lower;
    if (least <= 0.0) return false;
    capacity *= least;
  }
  capacity *= norm_of(draft.kind(cone)).is_rotated() ? 2.0 : capacity;
  for (const int i : draft.tail(cone)) {
    capacity -= square(greatest_magnitude(activity_of(draft, i).range()));
    if (!(capacity >= 0.0)) return false;
  }
  return true;
}

}  // namespace

void remove_constant_cone(Draft& draft, int cone) {
  std::vector<double> values, scales;
  for (const int i : draft.members(cone)) {
    if (!is_constant(draft, i)) return;
    values.push_back(draft.row(i).offset);
    scales.push_back(std::max(1.0, draft.row(i).magnitude));
  }
  if (draft.shape(cone).violation(values, scales) > draft.tolerance()) return draft.declare_infeasible();
  for (const int i : draft.members(cone)) draft.remove_row(i);
  draft.compact_cone(cone);
}

void shrink_cone(Draft& draft, int cone) {
  if (has_vanishing_head(draft, cone)) return collapse(draft, cone);
  const int constant_row = merge_constant_tail(draft, cone);
  const std::size_t tail_size = draft.tail(cone).size();
  if (tail_size == 0 || always_holds(draft, cone)) {
    remove_tail(draft, cone);
    return release_heads(draft, cone, nonnegative);
  }
  if (norm_of(draft.kind(cone)).is_rotated()) {
    if (tail_size == 1 && constant_row >= 0) linearize_product(draft, cone, constant_row);
  } else if (tail_size == 1) {
    linearize_absolute_value(draft, cone);
  } else if (constant_row >= 0 && is_constant(draft, draft.heads(cone)[0])) {
    absorb_into_head(draft, cone, constant_row);
  }
}

}  // namespace conecut::presolve
