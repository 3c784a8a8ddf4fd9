#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <functional>
#include <vector>

#include "presolve/budget.hpp"
#include "presolve/numerics.hpp"
#include "presolve/reductions/reductions.hpp"
#include "presolve/working/matrix.hpp"

namespace conecut::presolve {
namespace {

/// line = ratio * first, where `first` is the earliest line of its direction.
struct ParallelPair {
  int first;
  int line;
  double ratio;
};

double leading_value(std::span<const Link> line) { return std::ranges::min(line, {}, &Link::index).value; }

/// Ignores the order and the scale of the entries. Single precision hides the rounding of the division.
std::uint32_t hash_of_direction(std::span<const Link> line) {
  constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
  const double scale = 1.0 / leading_value(line);
  std::uint64_t sum = 0;
  for (const Link& link : line) {
    const std::uint64_t bits = std::bit_cast<std::uint32_t>(static_cast<float>(link.value * scale));
    const std::uint64_t mixed = ((bits << 32) + link.index + 1) * golden_ratio;
    sum += (mixed ^ (mixed >> 29)) * golden_ratio;
  }
  return static_cast<std::uint32_t>(sum >> 32);
}

/// The r with second = r * first, or 0. `dense` is all zero before and after.
double ratio_between(std::span<const Link> first, std::span<const Link> second, std::vector<double>& dense) {
  if (first.size() != second.size()) return 0.0;
  const double ratio = leading_value(second) / leading_value(first);
  for (const Link& link : first) dense[link.index] = ratio * link.value;
  const bool parallel =
      std::ranges::all_of(second, [&dense](const Link& link) { return nearly_equal(link.value, dense[link.index]); });
  for (const Link& link : first) dense[link.index] = 0.0;
  return parallel ? ratio : 0.0;
}

struct Hashed {
  std::uint32_t hash = 0;
  int line = -1;
};

/// Finds, by hashing, the lines that are multiples of an earlier one. `width` is the count of crossing lines.
std::vector<ParallelPair> find_parallel(const Lines& lines, int width, const std::function<bool(int)>& is_eligible,
                                        Budget& budget) {
  std::vector<Hashed> candidates;
  for (int line = 0; line < lines.count(); ++line) {
    if (lines.length(line) == 0 || !is_eligible(line)) continue;
    if (!budget.spend(lines.length(line))) return {};
    candidates.push_back({hash_of_direction(lines[line]), line});
  }

  std::vector<Hashed> table(std::bit_ceil(candidates.size() * 3 / 2 + 1));
  const std::size_t mask = table.size() - 1;
  std::vector<double> dense;
  std::vector<ParallelPair> pairs;
  for (const auto& [hash, line] : candidates) {
    std::size_t slot = hash & mask;
    while (table[slot].line >= 0 && table[slot].hash != hash) slot = (slot + 1) & mask;
    const int first = table[slot].line;
    if (first < 0) {
      table[slot] = {hash, line};
      continue;
    }
    dense.resize(width);
    const double ratio = ratio_between(lines[first], lines[line], dense);
    if (ratio != 0.0) pairs.push_back({first, line, ratio});
  }
  return pairs;
}

/// Moves the sides of `copy`, whose entries are `ratio` times those of `kept`, to that row.
void move_sides(WorkingProblem& working, int kept, int copy, double ratio) {
  // At the larger of the two scales, neither row is held more loosely than before.
  if (std::abs(ratio) > 1.0) {
    working.scale_row(kept, std::abs(ratio));
    ratio = std::copysign(1.0, ratio);
  }
  const Row& row = working.row(kept);
  const Row& other = working.row(copy);
  const Interval own = row.sides;
  const Interval added = shifted(shifted(other.sides, -other.offset) / ratio, row.offset);
  Interval sides = intersection(own, added);
  if (sides.lower > sides.upper) {
    const double gap = sides.lower - sides.upper;
    const double scale = std::max({1.0, row.magnitude, other.magnitude / std::abs(ratio), std::abs(sides.lower)});
    if (gap > working.tolerance() * check_scale(scale)) return working.declare_infeasible();
    if (gap * std::max(1.0, std::abs(ratio)) > working.tolerance()) return;
    sides.lower = sides.upper = std::clamp(sides.lower, own.lower, own.upper);
  } else if (cancelling_sum(sides.lower, -sides.upper, roundoff) == 0.0) {
    sides.upper = sides.lower;
  }
  working.remove_row(copy);
  working.set_sides(kept, sides);
}

// When the column of y is r times that of x, the rows see only x + r y.

/// With costs in the same ratio, the column of x stands for x + r y from here on.
void merge(WorkingProblem& working, int x, int y, double ratio) {
  using enum Postsolve::Action;
  const Interval x_bounds = working.column(x).bounds;
  const Interval y_bounds = working.column(y).bounds;
  Postsolve& postsolve = working.postsolve();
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
  working.remove_column(y);
  working.set_bounds(x, {x_bounds.lower + added.lower, x_bounds.upper + added.upper});
}

/// Fixes y at its cheaper bound if x can make up for the move without limit.
bool fix_if_dominated(WorkingProblem& working, int x, int y, double ratio) {
  const double direction = working.column(y).cost > ratio * working.column(x).cost ? -1.0 : 1.0;
  const double bound = end_of(working.column(y).bounds, direction);
  if (std::isinf(bound) || std::isfinite(end_of(working.column(x).bounds, -direction * ratio))) return false;
  working.postsolve().record_transfer(x, y, ratio, bound);
  working.fix(y, bound);
  return true;
}

bool has_moderate_bounds(const Column& column) {
  const auto is_moderate = [](double bound) { return std::isinf(bound) || std::abs(bound) <= largest_moderate_bound; };
  return is_moderate(column.bounds.lower) && is_moderate(column.bounds.upper);
}

}  // namespace

void merge_parallel_rows(WorkingProblem& working, Budget& budget) {
  const auto is_linear = [&working](int i) { return working.row(i).role == Role::linear; };
  const Lines& rows = working.matrix().rows();
  const std::vector<ParallelPair> pairs = find_parallel(rows, working.num_columns(), is_linear, budget);
  for (const ParallelPair& pair : pairs) {
    // An earlier merge may have scaled the first row, so the ratio is read afresh.
    const Link& link = rows[pair.line].front();
    move_sides(working, pair.first, pair.line, link.value / working.scatter_row(pair.first)[link.index]);
  }
}

void merge_parallel_columns(WorkingProblem& working, Budget& budget) {
  const auto is_eligible = [&working](int j) { return has_moderate_bounds(working.column(j)); };
  for (const auto& [x, y, ratio] : find_parallel(working.matrix().columns(), working.num_rows(), is_eligible, budget)) {
    const Column& first = working.column(x);
    const Column& second = working.column(y);
    if (first.removed || first.integer != second.integer) continue;
    const double imbalance = std::max(std::abs(ratio), 1.0 / std::abs(ratio));
    if (imbalance > (first.integer ? 1.0 : max_amplification)) continue;
    if (nearly_equal(second.cost, ratio * first.cost)) {
      merge(working, x, y, ratio);
    } else if (!fix_if_dominated(working, x, y, ratio)) {
      fix_if_dominated(working, y, x, 1.0 / ratio);
    }
  }
}

}  // namespace conecut::presolve
