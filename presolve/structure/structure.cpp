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
  const double size = sizes[0].value;
  return {std::ceil(std::max(total.lower / size, 0.0) - noise), std::floor(total.upper / size + noise)};
}

const SparseRows& Structure::columns() const {
  return columns_.get([this] { return problem_.rows.transposed(problem_.num_columns()); });
}

std::span<const VariableBound> Structure::variable_bounds() const {
  return variable_bounds_.get([this] { return find_variable_bounds(problem_); });
}

std::span<const Implication> Structure::implications() const {
  return implications_.get([this] { return find_implications(problem_, variable_bounds()); });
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
    if (row.empty()) continue;
    const double sign = row[0].value * signs[row[0].index] > 0.0 ? 1.0 : -1.0;
    const auto size_of = [&](const Entry& term) { return sign * term.value * signs[term.index]; };
    if (std::ranges::any_of(row, [&](const Entry& term) { return size_of(term) <= 0.0; })) continue;
    const double lower = problem_.row_lower[i], upper = problem_.row_upper[i];
    CountingRow counting{{}, sign > 0.0 ? Interval{lower, upper} : Interval{-upper, -lower}};
    for (const Entry& term : row) {
      counting.sizes.push_back({term.index, size_of(term)});
      if (signs[term.index] < 0.0)
        counting.total = {counting.total.lower + size_of(term), counting.total.upper + size_of(term)};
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
