#include "model/lowering/logic.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "model/validation.hpp"

namespace conecut::lowering {
namespace {

// Beside a larger M, a side of order 1 would lose the digits that the feasibility tolerance asks for.
constexpr double largest_big_m = 1e9;

// Requires excess <= 0 where `release` is 0, and nothing where it is 1.
void require_unless(const Affine& excess, const Affine& release, ExtendedProblem& target) {
  const double big_m = range_of(excess, target.box).upper;
  if (big_m <= 0.0) return;
  if (big_m <= largest_big_m) return target.add_nonpositive(excess.plus(-big_m, release));

  // No M is known. With excess <= s and s^2 <= 2 y release, s is 0 at release = 0, and y leaves it free at 1.
  const int s = target.add_column({0.0, infinity}, [excess](auto x) { return std::max(excess.at(x), 0.0); });
  const int y = target.add_column({0.0, infinity}, [s](auto x) { return x[s] * x[s] / 2.0; });
  target.add_nonpositive(excess.plus(-1.0, Affine::of_column(s)));
  const Affine tail = Affine::of_column(s);
  target.add_cone({Affine::of_column(y), release}, {&tail, 1});
}

void require_within_unless(const std::vector<Entry>& terms, Interval sides, const Affine& release,
                           ExtendedProblem& target) {
  if (sides.upper < infinity) require_unless({terms, -sides.upper}, release, target);
  if (sides.lower > -infinity) require_unless(Affine{terms, -sides.lower}.times(-1.0), release, target);
}

Affine complement_of(int binary) { return {{{binary, -1.0}}, 1.0}; }

void lower_semicontinuous(int column, Interval on, ExtendedProblem& target) {
  const int running = target.add_binary([column, on](auto x) { return is_on(x[column], on) ? 1.0 : 0.0; });
  require_within_unless({{column, 1.0}}, {0.0, 0.0}, Affine::of_column(running), target);
  require_within_unless({{column, 1.0}}, on, complement_of(running), target);
}

// A binary for each window of `type` neighbours; one at most is open, and a member outside it is zero.
void lower_set(const OrderedSet& set, ExtendedProblem& target) {
  const int size = static_cast<int>(set.variables.size());
  if (size <= set.type) return;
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
    require_within_unless({{set.variables[k], 1.0}}, {0.0, 0.0}, release, target);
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

void lower_logic(const Extensions& extensions, ExtendedProblem& target) {
  for (const auto& [column, on] : extensions.semicontinuous) {
    const bool adds_nothing = on.lower <= std::min(target.problem.lower[column], 0.0) &&
                              on.upper >= std::max(target.problem.upper[column], 0.0);
    if (!adds_nothing) lower_semicontinuous(column, on, target);
  }
  for (const IndicatorRow& row : extensions.indicators) {
    const Affine release = row.value ? complement_of(row.variable) : Affine::of_column(row.variable);
    require_within_unless(row.terms, {row.lower, row.upper}, release, target);
  }
  for (const OrderedSet& set : extensions.sets) lower_set(set, target);
}

}  // namespace conecut::lowering
