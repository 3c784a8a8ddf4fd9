// The integer columns and the constants have known units. A constraint that holds any of them has the size of the
// largest, and suggests for each of its other columns the unit in which that column's term is as large. A column takes
// the median of its suggestions, which a big M does not move, and then gives sizes to further constraints.

#include "presolve/units.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/logic.hpp"
#include "cones/norm_view.hpp"
#include "model/check.hpp"

namespace conecut::presolve {
namespace {

constexpr int most_rounds = 8;
constexpr double least_constant = 1e-10;
constexpr double tie_breaking_share = 1e-6;  // of the largest cost; such a cost says nothing of the objective's size
// Units and sizes within these limits are left alone. Large values lose less than small ones.
constexpr double least_unit = 1.0 / 64, largest_unit = 1 << 16;
constexpr double least_size = 1.0 / 16, largest_size = 1 << 20;
constexpr double least_continuous_size = 1.0 / 1024;
/// The side of a row without terms may be in small units, or be what rounding left of the terms that cancelled.
constexpr double largest_factor_of_empty_row = 16.0;

double power_of_four_near(double value) {
  return std::exp2(2 * std::clamp(std::round(std::log2(value) / 2), -12.0, 12.0));
}

/// Zero for what says nothing of a size: an infinite side, or what rounding may have left of a zero.
double size_of_constant(double value) {
  return std::isfinite(value) && std::abs(value) > least_constant ? std::abs(value) : 0.0;
}

/// The magnitudes of the problem, in lines: each row, each rotated cone as its two heads and its tail, each entry of
/// a logical constraint, each other cone as a whole, and last the objective.
struct Outline {
  explicit Outline(const Problem& problem) : rows(problem.num_rows()), terms(problem.rows) {
    for (int i = 0; i < problem.num_rows(); ++i) {
      constants.push_back(std::max(size_of_constant(problem.row_lower[i]), size_of_constant(problem.row_upper[i])));
    }
    for (const Cone& cone : problem.cones) {
      const int heads = as_norm(cone.kind) == rotated_norm ? 2 : 0;
      if (heads > 0) rotated.push_back(terms.size());
      for (int i = 0; i < heads; ++i) add_line(problem, cone.start + i, cone.start + i + 1);
      if (as_norm(cone.kind)) {
        add_line(problem, cone.start + heads, cone.start + cone.size);
      } else if (is_logic(cone)) {
        for (int i = cone.start; i < cone.start + cone.size; ++i) add_line(problem, i, i + 1);
      } else {
        add_largest_terms(problem, cone);
      }
    }
    double largest_cost = 0.0;
    for (const double cost : problem.cost) largest_cost = std::max(largest_cost, std::abs(cost));
    for (int j = 0; j < problem.num_columns(); ++j) {
      const double least = problem.integer[j] ? tie_breaking_share * largest_cost : 0.0;
      if (std::abs(problem.cost[j]) > least) terms.push(j, problem.cost[j]);
    }
    terms.finish_row();
    constants.push_back(0.0);
  }

  void add_line(const Problem& problem, int first, int end) {
    constants.push_back(0.0);
    for (int i = first; i < end; ++i) {
      for (const auto& [j, value] : problem.cone_rows[i]) terms.push(j, value);
      constants.back() = std::max(constants.back(), size_of_constant(problem.cone_offset[i]));
      line_of_cone_row.push_back(terms.size());
    }
    terms.finish_row();
  }

  /// For a cone that may have far more entries than columns.
  void add_largest_terms(const Problem& problem, const Cone& cone) {
    largest.resize(problem.num_columns());
    std::vector<int> columns;
    constants.push_back(0.0);
    for (int i = cone.start; i < cone.start + cone.size; ++i) {
      for (const auto& [j, value] : problem.cone_rows[i]) {
        if (largest[j] == 0.0) columns.push_back(j);
        largest[j] = std::max(largest[j], std::abs(value));
      }
      constants.back() = std::max(constants.back(), size_of_constant(problem.cone_offset[i]));
      line_of_cone_row.push_back(terms.size());
    }
    for (const int j : columns) terms.push(j, std::exchange(largest[j], 0.0));
    terms.finish_row();
  }

  /// The largest term of each line, where a column without a unit counts for nothing.
  std::vector<double> sizes(std::span<const double> units) const {
    std::vector<double> sizes = constants;
    for (int i = 0; i < terms.size(); ++i) {
      for (const auto& [j, value] : terms[i]) sizes[i] = std::max(sizes[i], std::abs(value) * units[j]);
    }
    for (const int i : rotated) {
      double &first = sizes[i], &second = sizes[i + 1], &tail = sizes[i + 2];
      if (tail == 0.0) tail = std::sqrt(first * second);
      if (first == 0.0 && second > 0.0) first = tail * tail / second;
      if (second == 0.0 && first > 0.0) second = tail * tail / first;
    }
    return sizes;
  }

  int rows;
  SparseRows terms;
  std::vector<double> constants;
  std::vector<int> rotated;  // the first line of each such cone
  std::vector<int> line_of_cone_row;
  std::vector<double> largest;  // by column; zero between calls
};

/// Of two middle ones the smaller, since values that come out too large do the lesser harm.
double median_of(std::vector<double>& suggestions) {
  const auto middle = suggestions.begin() + (std::ssize(suggestions) - 1) / 2;
  std::ranges::nth_element(suggestions, middle);
  return *middle;
}

std::vector<double> column_units(const Problem& problem, const Outline& outline, LimitCheck& check) {
  std::vector<double> units(problem.integer.begin(), problem.integer.end());
  check.will_copy(problem);
  const SparseRows by_column = outline.terms.transposed(problem.num_columns());
  std::vector<double> suggestions;
  bool found = true;
  for (int round = 0; round < most_rounds && std::exchange(found, false); ++round) {
    check.spend(4 * outline.terms.nonzeros());
    const std::vector<double> sizes = outline.sizes(units);
    for (int j = 0; j < problem.num_columns(); ++j) {
      if (units[j] > 0.0) continue;
      suggestions.clear();
      for (const auto& [i, value] : by_column[j]) {
        if (sizes[i] > 0.0) suggestions.push_back(sizes[i] / std::abs(value));
      }
      const double bound = std::max(size_of_constant(problem.lower[j]), size_of_constant(problem.upper[j]));
      if (bound > 0.0) suggestions.push_back(bound);
      if (suggestions.empty()) continue;
      units[j] = median_of(suggestions);
      found = true;
    }
  }
  for (double& unit : units)
    unit = unit > 0.0 && (unit < least_unit || unit > largest_unit) ? power_of_four_near(unit) : 1.0;
  return units;
}

/// Integers are exact, so beside them the tolerance of a row goes to its continuous terms alone.
double largest_continuous_term(const Problem& problem, int row, std::span<const double> units) {
  double largest = 0.0;
  for (const auto& [j, value] : problem.rows[row]) {
    if (!problem.integer[j]) largest = std::max(largest, std::abs(value) * units[j]);
  }
  return largest;
}

/// For each line but the objective. They make its largest term about 1 where that is small, and its least where all
/// are huge.
std::vector<double> line_factors(const Problem& problem, const Outline& outline, std::span<const double> units) {
  const std::vector<double> sizes = outline.sizes(units);
  std::vector<double> factors(outline.terms.size() - 1, 1.0);
  for (int i = 0; i < std::ssize(factors); ++i) {
    double least = sizes[i];
    for (const auto& [j, value] : outline.terms[i]) least = std::min(least, std::abs(value) * units[j]);
    if (sizes[i] > 0.0 && sizes[i] < least_size) factors[i] = power_of_four_near(1.0 / sizes[i]);
    if (least > largest_size) factors[i] = power_of_four_near(1.0 / least);
  }
  for (int i = 0; i < outline.rows; ++i) {
    const bool excludes_zero = problem.row_lower[i] > 0.0 || problem.row_upper[i] < 0.0;
    if (outline.terms[i].empty()) factors[i] = excludes_zero ? std::min(factors[i], largest_factor_of_empty_row) : 1.0;
    const double continuous = largest_continuous_term(problem, i, units);
    if (continuous == 0.0) factors[i] = std::max(factors[i], 1.0);
    if (continuous > 0.0 && continuous * factors[i] < least_continuous_size)
      factors[i] = power_of_four_near(1.0 / continuous);
  }
  for (const int i : outline.rotated) factors[i + 2] = std::sqrt(factors[i] * factors[i + 1]);
  return factors;
}

void rescale(std::span<Entry> terms, double factor, std::span<const double> units) {
  for (auto& [j, value] : terms) value *= factor * units[j];
}

}  // namespace

double Rescaled::violation(std::span<const double> original) const {
  return worst_violation(problem, postsolve.reduce(original), Integrality::enforced).amount;
}

std::optional<Rescaled> in_natural_units(const Problem& problem, LimitCheck check) {
  check.will_copy(problem, 1.5);
  const Outline outline(problem);
  const std::vector<double> units = column_units(problem, outline, check);
  const std::vector<double> factors = line_factors(problem, outline, units);
  const auto is_one = [](double factor) { return factor == 1.0; };
  if (std::ranges::all_of(units, is_one) && std::ranges::all_of(factors, is_one)) return std::nullopt;

  check.will_copy(problem);
  Rescaled rescaled{problem, Postsolve(problem.num_columns())};
  Problem& scaled = rescaled.problem;
  for (int j = 0; j < problem.num_columns(); ++j) {
    rescaled.postsolve.keep_in_unit(j, units[j]);
    scaled.cost[j] *= units[j];
    scaled.lower[j] /= units[j];
    scaled.upper[j] /= units[j];
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    rescale(scaled.rows[i], factors[i], units);
    scaled.row_lower[i] *= factors[i];
    scaled.row_upper[i] *= factors[i];
  }
  for (int i = 0; i < problem.cone_rows.size(); ++i) {
    rescale(scaled.cone_rows[i], factors[outline.line_of_cone_row[i]], units);
    scaled.cone_offset[i] *= factors[outline.line_of_cone_row[i]];
  }
  return rescaled;
}

}  // namespace conecut::presolve
