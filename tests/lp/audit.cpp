#include "tests/lp/audit.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>

namespace conecut::lp::testing {
namespace {

double least(double multiplier, double lower, double upper) {
  return multiplier == 0.0 ? 0.0 : multiplier * (multiplier > 0.0 ? lower : upper);
}

/// What the multipliers prove, once they are found to add up to the costs.
double dual_value(const Problem& problem, const Simplex& simplex, bool with_costs) {
  std::vector<double> rest = with_costs ? problem.cost : std::vector<double>(problem.cost.size());
  std::vector<double> terms(rest.size(), 1.0);
  double value = with_costs ? problem.cost_offset : 0.0;
  for (int i = 0; i < problem.num_rows(); ++i) {
    const double dual = simplex.row_duals()[i];
    value += least(dual, problem.row_lower[i], problem.row_upper[i]);
    for (const auto& [j, entry] : problem.rows[i]) {
      rest[j] -= dual * entry;
      terms[j] += std::abs(dual * entry);
    }
  }
  double residual = 0.0;
  for (int j = 0; j < problem.num_columns(); ++j) {
    residual = std::max(residual, std::abs(rest[j] - simplex.reduced_costs()[j]) / terms[j]);
    const bool is_noise = std::abs(simplex.reduced_costs()[j]) <= 1e-9 * terms[j];
    if (!is_noise) value += least(simplex.reduced_costs()[j], problem.lower[j], problem.upper[j]);
  }
  REQUIRE(residual <= 1e-6);
  return value;
}

void audit_point(const Problem& problem, const Simplex& simplex) {
  double violation = 0.0;
  for (int j = 0; j < problem.num_columns(); ++j) {
    violation = std::max({violation, problem.lower[j] - simplex.x()[j], simplex.x()[j] - problem.upper[j]});
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    const double value = dot(problem.rows[i], simplex.x());
    violation = std::max({violation, problem.row_lower[i] - value, value - problem.row_upper[i],
                          std::abs(value - simplex.row_values()[i]) / (1.0 + std::abs(value))});
  }
  REQUIRE(violation <= 2e-7);
  REQUIRE(simplex.objective() == doctest::Approx(problem.objective(simplex.x())).epsilon(1e-9));
}

void audit_ray(const Problem& problem, std::span<const double> ray) {
  const double slope = problem.objective(ray) - problem.cost_offset;
  REQUIRE(slope < 0.0);
  const auto is_open = [&](double rate, double lower, double upper) {
    return std::abs(rate) <= -1e-6 * slope || (rate > 0.0 ? upper == infinity : lower == -infinity);
  };
  for (int j = 0; j < problem.num_columns(); ++j) REQUIRE(is_open(ray[j], problem.lower[j], problem.upper[j]));
  for (int i = 0; i < problem.num_rows(); ++i) {
    REQUIRE(is_open(dot(problem.rows[i], ray), problem.row_lower[i], problem.row_upper[i]));
  }
}

}  // namespace

void audit(const Problem& problem, const Simplex& simplex, Status status) {
  REQUIRE(status != Status::failed);
  REQUIRE(simplex.num_rows() == problem.num_rows());
  if (status == Status::infeasible) {
    REQUIRE(simplex.bound().value() == infinity);
    REQUIRE(dual_value(problem, simplex, false) > 0.0);
    return;
  }
  if (status == Status::optimal || status == Status::unbounded) audit_point(problem, simplex);
  if (status == Status::unbounded) audit_ray(problem, simplex.ray());
  if (status == Status::optimal) REQUIRE(simplex.bound().value() == doctest::Approx(simplex.objective()).epsilon(1e-6));
  if (simplex.bound().value() > -infinity) {
    REQUIRE(simplex.bound().value() == doctest::Approx(dual_value(problem, simplex, true)).epsilon(1e-6));
  }
}

Problem Generator::problem(int rows, int columns, int row_size, int spread) {
  spread_ = spread;
  whole_ = integer(0, 1) == 0;
  point_.clear();
  units_.clear();
  Problem problem;
  problem.cost_offset = integer(-3, 3);
  const bool may_be_unbounded = integer(0, 3) == 0;
  for (int j = 0; j < columns; ++j) {
    units_.push_back(std::pow(10.0, integer(-spread, spread)));
    point_.push_back(integer(-3, 3) * units_[j]);
    const auto [lower, upper] = bounds(j);
    const double cost = integer(-4, 4) / units_[j];
    const bool is_safe = least(cost, lower, upper) > -infinity;
    problem.add_column(is_safe || may_be_unbounded || integer(0, 9) == 0 ? cost : 0.0, lower, upper);
  }
  for (int i = 0; i < rows; ++i) {
    const std::vector<Entry> entries = row(integer(0, 20) == 0 ? 1 : row_size);
    const auto [lower, upper] = sides(entries);
    problem.add_row(entries, lower, upper);
  }
  return problem;
}

std::vector<Entry> Generator::row(int size) {
  const double scale = std::pow(10.0, integer(-spread_, spread_));
  std::vector<Entry> entries;
  for (int k = 0; k < size && !point_.empty(); ++k) {
    const int j = integer(0, static_cast<int>(point_.size()) - 1);
    entries.push_back({j, whole_ ? integer(-2, 2) : real(-2.0, 2.0)});
  }
  normalize(entries);
  for (auto& [j, value] : entries) value *= scale / units_[j];
  return entries;
}

std::pair<double, double> Generator::sides(const std::vector<Entry>& entries) {
  const double unit = entries.empty() ? 1.0 : std::abs(entries[0].value) * units_[entries[0].index];
  return around(dot(entries, point_), unit);
}

std::pair<double, double> Generator::bounds(int column) { return around(point_[column], units_[column]); }

std::pair<double, double> Generator::around(double centre, double unit) {
  if (integer(0, 60) == 0) centre += 3.0 * unit;
  const double lower = centre - integer(0, 2) * unit;
  const double upper = centre + integer(0, 2) * unit;
  const int kind = integer(0, 9);
  if (kind == 0) return {-infinity, infinity};
  if (kind == 1) return {centre, centre};
  if (kind < 4) return {lower, infinity};
  if (kind < 6) return {-infinity, upper};
  return {lower, upper};
}

}  // namespace conecut::lp::testing
