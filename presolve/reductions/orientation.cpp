// "Open" or "closed" is the modeller's whim. Here each integer is turned so that zero is its usual value: the one
// that switches things off, and that most members of a tight row must take.

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "model/interval.hpp"
#include "model/validation.hpp"
#include "presolve/numerics.hpp"
#include "presolve/presolve.hpp"

namespace conecut::presolve {
namespace {

constexpr double cancellation = 1e-13;  // of the terms of a constant
constexpr double least_majority = 0.05;

/// By column: positive for a binary that is the right way round. Turning one changes the sign of its votes alone.
class Ballot {
 public:
  explicit Ballot(const Problem& problem) : problem_(problem), votes_(problem.num_columns()) {
    for (int i = 0; i < problem.num_rows(); ++i) {
      const auto row = problem.rows[i];
      const bool is_pure = std::ranges::all_of(row, [&](const Entry& term) { return is_binary(problem, term.index); });
      if (is_pure) hear_knapsack(row, {problem.row_lower[i], problem.row_upper[i]});
      if (is_pure || row.size() != 2) continue;
      for (const double side : {problem.row_lower[i], problem.row_upper[i]}) hear_constant(row, -side);
    }
    for (int i = 0; i < problem.cone_rows.size(); ++i) {
      if (problem.cone_rows[i].size() <= 2) hear_constant(problem.cone_rows[i], problem.cone_offset[i]);
    }
  }

  bool turns(int j) const {
    if (is_binary(problem_, j)) return votes_[j] < -least_majority;
    return problem_.integer[j] && std::abs(problem_.upper[j]) <= max_amplification &&
           -problem_.lower[j] > 2.0 * std::max(problem_.upper[j], 0.0);
  }

 private:
  /// The nearer its activity must be to one end of its range, the more the row wants that end at the origin.
  void hear_knapsack(std::span<const Entry> row, Interval sides) {
    const Interval range = range_over(row, 0.0, [](int) { return Interval{0.0, 1.0}; });
    const auto share = [&](double side) { return (side - range.lower) / (range.upper - range.lower); };
    const double lean = std::max(1.0 - 2.0 * share(sides.upper), 0.0) - std::max(2.0 * share(sides.lower) - 1.0, 0.0);
    for (const auto& [j, value] : row) votes_[j] += value > 0.0 ? lean : -lean;
  }

  void hear_constant(std::span<const Entry> terms, double constant) {
    for (const auto& [j, value] : terms) {
      if (constant == 0.0) ++votes_[j];
      if (std::abs(constant + value) <= cancellation * std::abs(value)) --votes_[j];
    }
  }

  const Problem& problem_;
  std::vector<double> votes_;
};

}  // namespace

int orient_integers(Result& presolved, const Settings& settings) {
  Problem& problem = presolved.problem;
  const Ballot ballot(problem);
  std::vector<bool> turns(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) turns[j] = ballot.turns(j);
  const auto count = static_cast<int>(std::ranges::count(turns, true));
  if (count == 0) return 0;

  // The column becomes its upper bound less the new one.
  const auto turn = [&](std::span<Entry> terms, double sign, auto&... constants) {
    double shift = 0.0, size = 0.0;
    for (auto& [j, value] : terms) {
      if (!turns[j]) continue;
      shift += sign * value * problem.upper[j];
      size += std::abs(value * problem.upper[j]);
      value = -value;
    }
    ((constants = std::abs(constants + shift) <= std::min(data_noise * size, negligible) ? 0.0 : constants + shift),
     ...);
  };
  for (int i = 0; i < problem.num_rows(); ++i) turn(problem.rows[i], -1.0, problem.row_lower[i], problem.row_upper[i]);
  for (int i = 0; i < problem.cone_rows.size(); ++i) turn(problem.cone_rows[i], 1.0, problem.cone_offset[i]);
  Postsolve steps(problem.num_columns());
  for (int j = 0; j < problem.num_columns(); ++j) {
    steps.keep_in_unit(j, turns[j] ? -1.0 : 1.0, turns[j] ? problem.upper[j] : 0.0);
    if (!turns[j]) continue;
    problem.cost_offset += problem.cost[j] * problem.upper[j];
    problem.cost[j] = 0.0 - problem.cost[j];
    problem.upper[j] -= std::exchange(problem.lower[j], 0.0);
  }
  presolved.postsolve.append(steps);
  tidy(presolved, settings);
  return count;
}

}  // namespace conecut::presolve
