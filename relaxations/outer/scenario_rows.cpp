#include "relaxations/outer/scenario_rows.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::bcc {
namespace {

constexpr int fewest_continuous_terms = 12;
constexpr int fewest_scenarios = 200;
constexpr std::ptrdiff_t most_rows_per_round = 100;
constexpr double scenario_tolerance = 2e-7;  // twice that of the simplex engine

}  // namespace

void ScenarioRows::take_from(Problem& linear, LimitCheck& check) {
  const auto is_scenario = [&linear](std::span<const Entry> terms, double lower, double upper) {
    const auto is_continuous = [&linear](const Entry& term) { return !linear.integer[term.index]; };
    return lower < upper && std::ranges::count_if(terms, is_continuous) >= fewest_continuous_terms;
  };
  int count = 0;
  for (int i = 0; i < linear.num_rows(); ++i)
    count += static_cast<int>(is_scenario(linear.rows[i], linear.row_lower[i], linear.row_upper[i]));
  if (count < fewest_scenarios) return;

  check.will_allocate(4.0 * sizeof(Entry) * linear.rows.nonzeros());
  const SparseRows all = std::exchange(linear.rows, {});
  const std::vector<double> lower = std::exchange(linear.row_lower, {}), upper = std::exchange(linear.row_upper, {});
  SparseRows taken;
  for (int i = 0; i < all.size(); ++i) {
    check.spend(10 * all[i].size());
    if (is_scenario(all[i], lower[i], upper[i])) {
      rows_.push_back({{all[i].begin(), all[i].end()}, lower[i], upper[i]});
      taken.append(all[i]);
    } else {
      linear.add_row(all[i], lower[i], upper[i]);
    }
  }
  by_column_ = taken.transposed(linear.num_columns());
}

std::int64_t ScenarioRows::separate(std::span<const double> x, bool is_ray, std::vector<Row>& rows) {
  std::int64_t work = by_column_.size() + 3 * std::ssize(rows_);
  values_.assign(rows_.size(), 0.0);
  for (int j = 0; j < by_column_.size(); ++j) {
    if (x[j] == 0.0) continue;
    for (const auto& [i, value] : by_column_[j]) values_[i] += value * x[j];
    work += std::ssize(by_column_[j]);
  }
  violated_.clear();
  const auto level = [is_ray](double side) { return is_ray && std::isfinite(side) ? 0.0 : side; };
  for (int i = 0; i < std::ssize(rows_); ++i) {
    const double violation = std::max(level(rows_[i].lower) - values_[i], values_[i] - level(rows_[i].upper));
    if (violation > scenario_tolerance) violated_.push_back({i, -violation});
  }
  const std::ptrdiff_t taken = std::min(most_rows_per_round, std::ssize(violated_));
  std::ranges::partial_sort(violated_, violated_.begin() + taken, {},
                            [](const Entry& row) { return std::pair(row.value, row.index); });
  for (const Entry& row : std::span(violated_).first(taken)) rows.push_back(rows_[row.index]);
  return work;
}

}  // namespace conecut::bcc
