#include "presolve/structure/structure.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::presolve {

bool CountingRow::is_uniform() const {
  return std::ranges::all_of(sizes, [this](const Entry& size) { return size.value == sizes[0].value; });
}

Interval CountingRow::count() const {
  constexpr double noise = 1e-6;
  std::vector<double> sorted(sizes.size());
  std::ranges::transform(sizes, sorted.begin(), &Entry::value);
  std::ranges::sort(sorted);
  Interval count{0.0, 0.0};
  double smallest = 0.0, largest = 0.0;  // the total of so many
  for (std::size_t k = 0; k < sorted.size(); ++k) {
    count.lower += static_cast<double>(largest < total.lower - noise * sorted.back());
    smallest += sorted[k];
    largest += sorted[sorted.size() - 1 - k];
    count.upper += static_cast<double>(smallest <= total.upper + noise * sorted.back());
  }
  return count;
}

const SparseRows& Structure::columns() const {
  return columns_.get([this] { return problem_.rows.transposed(problem_.num_columns()); });
}

std::span<const VariableBound> Structure::variable_bounds() const {
  return variable_bounds_.get([this] { return find_variable_bounds(problem_); });
}

std::span<const Implication> Structure::implications() const {
  return implications_.get([this] { return find_implications(problem_, bound_implications()); });
}

std::span<const Implication> Structure::bound_implications() const {
  return bound_implications_.get([this] { return find_bound_implications(problem_, variable_bounds()); });
}

const ConflictGraph& Structure::conflicts() const {
  return conflicts_.get([this] { return ConflictGraph(problem_, problem_.lower, problem_.upper); });
}

bool Structure::is_choice(std::span<const Entry> terms) const {
  const auto is_on_binary = [this](int j) {
    return problem_.integer[j] && problem_.lower[j] == 0.0 && problem_.upper[j] <= 1.0;
  };
  if (terms.empty() || !std::ranges::all_of(terms, is_on_binary, &Entry::index)) return false;
  return terms.size() == 1 || conflicts().has_row_against_pairs_of(terms);
}

std::vector<CountingRow> Structure::counting_rows(std::span<const double> signs) const {
  std::vector<CountingRow> found;
  for (int i = 0; i < problem_.num_rows(); ++i) {
    const std::span<const Entry> row = problem_.rows[i];
    const auto lean_of = [&](const Entry& term) { return term.value * signs[term.index]; };
    const auto rising = std::ranges::count_if(row, [&](const Entry& term) { return lean_of(term) > 0.0; });
    const auto falling = std::ranges::count_if(row, [&](const Entry& term) { return lean_of(term) < 0.0; });
    if (2 * std::max(rising, falling) <= std::ssize(row)) continue;
    const double sign = rising > falling ? 1.0 : -1.0;
    CountingRow counting{i, {}, sign * Interval{problem_.row_lower[i], problem_.row_upper[i]}};
    for (const auto& [j, value] : row) {
      const double size = sign * value * signs[j];
      const Interval rest = size <= 0.0      ? sign * value * Interval{problem_.lower[j], problem_.upper[j]}
                            : signs[j] < 0.0 ? Interval{-size, -size}
                                             : Interval{0.0, 0.0};
      counting.total = {counting.total.lower - rest.upper, counting.total.upper - rest.lower};
      if (size > 0.0) counting.sizes.push_back({j, size});
    }
    found.push_back(std::move(counting));
  }
  return found;
}

const Quadric& Structure::quadric(int cone) const {
  const auto& all = quadrics_.get([this] { return std::vector<Lazy<Quadric>>(problem_.num_cones()); });
  return all[cone].get([&] { return quadric_of(problem_, problem_.cones[cone]); });
}

const QuadraticObjective* Structure::quadratic_objective() const {
  const auto& found = quadratic_objective_.get([this] { return QuadraticObjective::of(problem_); });
  return found ? &*found : nullptr;
}

}  // namespace conecut::presolve
