#include "model/lowering/logic.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "model/interval.hpp"
#include "model/logic/blocks.hpp"
#include "model/validation.hpp"

namespace conecut::lowering {
namespace {

// Beside a larger M, a side of order 1 would lose the digits that the feasibility tolerance asks for.
constexpr double largest_big_m = 1e9;

/// The forms that are not positive where the terms lie within the sides.
std::vector<Affine> excesses_of(const std::vector<Entry>& terms, Interval sides) {
  std::vector<Affine> excesses;
  if (sides.upper < infinity) excesses.push_back({terms, -sides.upper});
  if (sides.lower > -infinity) excesses.push_back(Affine{terms, -sides.lower}.times(-1.0));
  return excesses;
}

bool is_tight(Interval range) { return greatest_magnitude(range) <= largest_tight_big_m; }

// Requires excess <= 0 where `release` is 0, and nothing where it is 1.
void require_unless(const Affine& excess, const Affine& release, LooseLogic loose, ExtendedProblem& target) {
  double big_m = range_of(excess, target.box).upper;
  if (big_m <= 0.0) return;
  if (loose == LooseLogic::handled) {
    // One that the columns' own bounds give is small by the model's units, and not by rounding.
    const auto own_bounds = [&target](int j) { return Interval{target.problem.lower[j], target.problem.upper[j]}; };
    big_m = std::min(above_noise(big_m), std::max(big_m, range_over(excess.terms, excess.constant, own_bounds).upper));
  }
  if (big_m <= largest_big_m) return target.add_nonpositive(excess.plus(-big_m, release));

  // No M is known. With excess <= s and s^2 <= 2 y release, s is 0 at release = 0, and y leaves it free at 1.
  const int s = target.add_column({0.0, infinity}, [excess](auto x) { return std::max(excess.at(x), 0.0); });
  const int y = target.add_column({0.0, infinity}, [s](auto x) { return x[s] * x[s] / 2.0; });
  target.add_nonpositive(excess.plus(-1.0, Affine::of_column(s)));
  const Affine tail = Affine::of_column(s);
  target.add_cone({Affine::of_column(y), release}, {&tail, 1});
}

void require_within_unless(const std::vector<Entry>& terms, Interval sides, const Affine& release, LooseLogic loose,
                           ExtendedProblem& target) {
  for (const Affine& excess : excesses_of(terms, sides)) require_unless(excess, release, loose, target);
}

void lower_indicator(const IndicatorRow& row, LooseLogic loose, ExtendedProblem& target) {
  std::vector<Affine> entries{literal(row.variable, row.value)};
  for (Affine& excess : excesses_of(row.terms, {row.lower, row.upper})) {
    if (loose == LooseLogic::conic || range_of(excess, target.box).upper <= largest_tight_big_m) {
      require_unless(excess, literal(row.variable, !row.value), loose, target);
    } else {
      entries.push_back(std::move(excess));
    }
  }
  if (entries.size() > 1) add_logic(target.problem, constraints::Kind::indicator, entries);
}

/// In units of the end of the interval that is nearer to zero, if that is large.
bool has_tight_big_m(int column, Interval on, const Box& box) {
  const double unit = std::clamp(std::max(on.lower, -on.upper), 1.0, largest_big_m / largest_tight_big_m);
  return is_tight(box[column] / unit);
}

void handle_semicontinuous(int column, Interval on, Problem& problem) {
  const Interval hull{std::min(on.lower, 0.0), std::max(on.upper, 0.0)};
  if (problem.lower[column] < hull.lower || problem.upper[column] > hull.upper)
    problem.add_row(Affine::of_column(column).terms, hull.lower, hull.upper);
  const double least_size = std::max(on.lower, -on.upper);
  if (least_size <= 0.0) return;
  const Affine size = Affine::of_column(column, on.lower > 0.0 ? 1.0 : -1.0);
  add_logic(problem, constraints::Kind::semicontinuous, std::vector{size, Affine{{}, least_size}.plus(-1.0, size)});
}

void handle_set(const OrderedSet& set, Problem& problem) {
  std::vector<Affine> members;
  for (const int column : set.variables) members.push_back(Affine::of_column(column));
  add_logic(problem, set.type == 1 ? constraints::Kind::sos1 : constraints::Kind::sos2, members);
}

void lower_semicontinuous(int column, Interval on, LooseLogic loose, ExtendedProblem& target) {
  const int running = target.add_binary([column, on](auto x) { return is_on(x[column], on) ? 1.0 : 0.0; });
  require_within_unless({{column, 1.0}}, {0.0, 0.0}, Affine::of_column(running), loose, target);
  require_within_unless({{column, 1.0}}, on, literal(running, false), loose, target);
}

// A binary for each window of `type` neighbours; one at most is open, and a member outside it is zero.
void lower_set(const OrderedSet& set, LooseLogic loose, ExtendedProblem& target) {
  const int size = static_cast<int>(set.variables.size());
  const auto shared = std::make_shared<const OrderedSet>(set);
  Affine open_windows{{}, -1.0};
  for (int k = 0; k + set.type <= size; ++k) {
    const bool is_own_switch = set.type == 1 && is_binary(target.problem, set.variables[k]);
    const auto is_open = [shared, k](std::span<const double> x) {
      const bool is_used = x[shared->variables[k]] != 0.0 || x[shared->variables[k + shared->type - 1]] != 0.0;
      return is_used && heaviest_window(*shared, x) == k ? 1.0 : 0.0;
    };
    open_windows.terms.push_back({is_own_switch ? set.variables[k] : target.add_binary(is_open), 1.0});
  }
  for (int k = 0; k < size; ++k) {
    Affine release;
    for (int window = std::max(k - set.type + 1, 0); window <= std::min(k, size - set.type); ++window) {
      release.terms.push_back(open_windows.terms[window]);
    }
    if (release.terms.front().index == set.variables[k]) continue;
    require_within_unless({{set.variables[k], 1.0}}, {0.0, 0.0}, release, loose, target);
  }
  target.add_nonpositive(std::move(open_windows));
}

}  // namespace

bool is_on(double value, Interval on) { return std::max({on.lower - value, value - on.upper, 0.0}) < std::abs(value); }

int heaviest_window(const OrderedSet& set, std::span<const double> x) {
  const auto weight = [&](int k) {
    return std::abs(x[set.variables[k]]) + std::abs(x[set.variables[k + set.type - 1]]);
  };
  int best = 0;
  for (int k = 1; k + set.type <= std::ssize(set.variables); ++k) {
    if (weight(k) > weight(best)) best = k;
  }
  return best;
}

Affine literal(int binary, bool value) { return value ? Affine::of_column(binary) : Affine{{{binary, -1.0}}, 1.0}; }

void lower_logic(const Extensions& extensions, LooseLogic loose, ExtendedProblem& target) {
  for (const auto& [column, on] : extensions.semicontinuous) {
    const bool adds_nothing = on.lower <= std::min(target.problem.lower[column], 0.0) &&
                              on.upper >= std::max(target.problem.upper[column], 0.0);
    if (adds_nothing) continue;
    if (loose == LooseLogic::conic || has_tight_big_m(column, on, target.box)) {
      lower_semicontinuous(column, on, loose, target);
    } else {
      handle_semicontinuous(column, on, target.problem);
    }
  }
  for (const IndicatorRow& row : extensions.indicators) lower_indicator(row, loose, target);
  for (const OrderedSet& set : extensions.sets) {
    if (std::ssize(set.variables) <= set.type) continue;
    if (loose == LooseLogic::conic ||
        std::ranges::all_of(set.variables, [&](int j) { return is_tight(target.box[j]); })) {
      lower_set(set, loose, target);
    } else {
      handle_set(set, target.problem);
    }
  }
}

}  // namespace conecut::lowering
