#include <algorithm>
#include <cmath>

#include "presolve/reductions/parallel_lines.hpp"
#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

/// Moves the sides of `copy`, whose entries are `ratio` times those of `kept`, to that row.
void move_sides(Draft& draft, int kept, int copy, double ratio) {
  // At the larger of the two scales, neither row is held more loosely than before.
  if (std::abs(ratio) > 1.0) {
    draft.scale_row(kept, std::abs(ratio));
    ratio = std::copysign(1.0, ratio);
  }
  const Row& row = draft.row(kept);
  const Row& other = draft.row(copy);
  const Interval own = row.sides;
  const Interval added = shifted(shifted(other.sides, -other.offset) / ratio, row.offset);
  Interval sides = intersection(own, added);
  if (sides.lower > sides.upper) {
    const double gap = sides.lower - sides.upper;
    const double scale = std::max({1.0, row.magnitude, other.magnitude / std::abs(ratio), std::abs(sides.lower)});
    if (gap > draft.tolerance() * check_scale(scale)) return draft.declare_infeasible();
    if (gap * std::max(1.0, std::abs(ratio)) > draft.tolerance()) return;
    sides.lower = sides.upper = std::clamp(sides.lower, own.lower, own.upper);
  } else if (cancelling_sum(sides.lower, -sides.upper, roundoff) == 0.0) {
    sides.upper = sides.lower;
  }
  draft.remove_row(copy);
  draft.set_sides(kept, sides);
}

}  // namespace

void merge_parallel_rows(Draft& draft, Budget& budget) {
  const auto is_linear = [&draft](int i) { return draft.row(i).role == Role::linear; };
  const Lines& rows = draft.matrix().rows();
  const std::vector<ParallelPair> pairs = find_parallel(rows, draft.num_columns(), is_linear, budget);
  for (const ParallelPair& pair : pairs) {
    // An earlier merge may have scaled the first row, so the ratio is read afresh.
    const Link& link = rows[pair.line].front();
    move_sides(draft, pair.first, pair.line, link.value / draft.scatter_row(pair.first)[link.index]);
  }
}

}  // namespace conecut::presolve
