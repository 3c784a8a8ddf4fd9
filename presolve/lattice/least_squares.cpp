// Integer least squares. In a reduced basis the ellipsoids of the objective are nearly round, so that a branching on
// one weight moves the others little, and the tree is far smaller.

#include <algorithm>
#include <cmath>
#include <utility>

#include "presolve/lattice/reformulation.hpp"
#include "presolve/lattice/substitution.hpp"
#include "presolve/structure/quadratic_objective.hpp"

namespace conecut::presolve::lattice {
namespace {

/// The bounds of a column become a row, so they should seldom bind.
constexpr double least_range_in_squares = 64;
constexpr std::size_t most_columns_in_squares = 200;
constexpr std::int64_t most_work_on_squares = 300'000'000;
constexpr double least_gain_in_squares = 0.3;
constexpr double ridge = 1e-3;  // of a column's length; it keeps the vectors moderate where the squares are flat

/// The wide integer columns that are in these forms and nowhere else.
std::vector<int> columns_of_squares_alone(const Problem& problem, std::span<const Affine> forms) {
  const std::vector<int> uses = count_uses(problem);
  std::vector<int> own_uses(uses.size()), columns;
  for (const Affine& form : forms) {
    for (const Entry& term : form.terms) ++own_uses[term.index];
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    const bool is_wide = problem.integer[j] && problem.upper[j] - problem.lower[j] >= least_range_in_squares;
    if (is_wide && uses[j] > 0 && own_uses[j] == uses[j]) columns.push_back(j);
  }
  return columns;
}

SparseRows metric_of_squares(std::span<const Affine> forms, std::span<const int> columns) {
  SparseRows metric;
  std::vector<double> lengths(columns.size());
  for (const Affine& form : forms) {
    for (const auto& [j, value] : form.terms) {
      const auto place = std::ranges::lower_bound(columns, j);
      if (place == columns.end() || *place != j) continue;
      const auto k = static_cast<int>(place - columns.begin());
      metric.push(k, value);
      lengths[k] = std::hypot(lengths[k], value);
    }
    metric.finish_row();
  }
  for (int k = 0; k < std::ssize(columns); ++k) {
    metric.push(k, ridge * lengths[k]);
    metric.finish_row();
  }
  return metric;
}

}  // namespace

int reduce_least_squares(Result& presolved, const Settings& settings) {
  const Problem& problem = presolved.problem;
  const std::optional<QuadraticObjective> objective = QuadraticObjective::of(problem);
  if (!objective) return 0;
  const std::vector<Affine> forms = objective->squares(problem);
  const std::vector<int> columns = columns_of_squares_alone(problem, forms);
  if (columns.size() < 2 || columns.size() > most_columns_in_squares) return 0;
  try {
    Budget budget(most_work_on_squares, settings.should_stop);
    Block block{columns, Basis(static_cast<int>(columns.size()), budget)};
    const double gain = block.basis.reduce(metric_of_squares(forms, columns));
    if (gain < least_gain_in_squares || !block.is_moderate_for(problem)) return 0;
    Result reduced = substitute(problem, {&block, 1}, settings.feasibility_tolerance);
    presolved.infeasible = reduced.infeasible;
    presolved.problem = std::move(reduced.problem);
    presolved.postsolve.append(reduced.postsolve);
  } catch (const TooLarge&) {
    return 0;
  }
  return static_cast<int>(columns.size());
}

}  // namespace conecut::presolve::lattice
