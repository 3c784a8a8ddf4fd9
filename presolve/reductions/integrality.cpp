#include <algorithm>
#include <cmath>
#include <vector>

#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

/// A finer lattice gains nothing, and cannot be told from rounding errors.
constexpr double most_steps = 1e6;

/// The largest number of which every coefficient is a whole multiple, or zero.
double common_step(std::span<const Link> entries, double largest) {
  const double finest = largest / most_steps;
  double step = std::abs(entries.front().value);
  for (const Link& link : entries) {
    if (std::abs(link.value) == step) continue;
    for (double other = std::abs(link.value); other >= finest;) {
      step = std::exchange(other, std::abs(std::remainder(step, other)));
    }
  }
  if (step < finest) return 0.0;
  step = largest / std::round(largest / step);  // sheds the error of the remainders
  const auto is_multiple = [step](const Link& link) {
    return std::abs(link.value) == step || is_whole(link.value / step);
  };
  return std::ranges::all_of(entries, is_multiple) ? step : 0.0;
}

/// Whether rounding errors have moved a side inside the whole number that it stands for.
bool barely_misses(Interval sides, Interval whole) {
  const auto misses = [](double side, double value) { return side < value - data_noise * std::abs(value); };
  return misses(sides.upper, whole.upper) || misses(-sides.lower, -whole.lower);
}

void round_row(WorkingProblem& working, int i, std::vector<Entry>& divided) {
  const std::span<const Link> entries = working.row_entries(i);
  double largest = 0.0;
  for (const Link& link : entries) {
    if (!working.column(link.index).integer) return;
    largest = std::max(largest, std::abs(link.value));
  }
  const double step = common_step(entries, largest);
  if (step == 0.0) return;

  const Row& row = working.row(i);
  const Interval allowed = shifted(row.sides, -row.offset);
  const double scale = std::max({1.0, row.magnitude, std::min(std::abs(allowed.lower), std::abs(allowed.upper))});
  // Rounding may forgive only what the row would.
  const double forgiven =
      working.tolerance() * std::min(1.0, 1.0 / step) + (is_whole(step) ? data_noise : ratio_tolerance) * scale / step;
  const Interval steps = integer_hull(allowed / step, forgiven);
  if (steps.lower > steps.upper) {
    // The check of a point may still accept a near miss.
    const Interval reachable =
        integer_hull(allowed / step, working.tolerance() * check_scale(std::max(scale, largest)) / step);
    if (reachable.lower > reachable.upper) working.declare_infeasible();
  } else if (step > 1.0 || (step < 1.0 && (step == largest || barely_misses(allowed / step, steps)))) {
    divided.clear();
    for (const Link& link : entries) divided.push_back({link.index, std::round(link.value / step)});
    working.replace_row(i, divided, steps);
  } else if (const Interval rounded = step * steps;
             !nearly_equal(rounded.lower, allowed.lower) || !nearly_equal(rounded.upper, allowed.upper)) {
    working.set_offset(i, 0.0);
    working.set_sides(i, rounded);
  }
}

/// The only continuous column of an equality, if the others and the side are whole multiples of its coefficient.
int implied_integer_of(const WorkingProblem& working, int i) {
  const std::span<const Link> entries = working.row_entries(i);
  const auto is_continuous = [&working](const Link& link) { return !working.column(link.index).integer; };
  const auto pivot = std::ranges::find_if(entries, is_continuous);
  if (pivot == entries.end() || std::any_of(pivot + 1, entries.end(), is_continuous)) return -1;
  const auto is_multiple = [&](double value) {
    const double ratio = value / pivot->value;
    return std::abs(ratio) <= most_steps && is_whole(ratio);
  };
  const bool is_implied = is_multiple(working.row(i).sides.lower - working.row(i).offset) &&
                          std::ranges::all_of(entries, is_multiple, &Link::value);
  return is_implied ? pivot->index : -1;
}

}  // namespace

void round_integer_rows(WorkingProblem& working, Budget& budget) {
  std::vector<Entry> divided;
  for (int i = 0; i < working.num_rows(); ++i) {
    if (working.row(i).role != Role::linear || working.row_entries(i).size() < 2) continue;
    if (!budget.spend(std::ssize(working.row_entries(i)))) return;
    round_row(working, i, divided);
  }
}

void find_implied_integers(WorkingProblem& working, Budget& budget) {
  for (int i = 0; i < working.num_rows(); ++i) {
    if (!working.row(i).is_equality()) continue;
    if (!budget.spend(std::ssize(working.row_entries(i)))) return;
    const int j = implied_integer_of(working, i);
    // Probing and cliques gain from a binary. A wide integer would only distract the branching.
    if (j >= 0 && working.column(j).bounds.upper - working.column(j).bounds.lower < 2.0) working.make_integer(j);
  }
}

}  // namespace conecut::presolve
