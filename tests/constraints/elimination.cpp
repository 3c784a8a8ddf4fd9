#include "tests/constraints/elimination.hpp"

#include <algorithm>
#include <bitset>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace conecut::testing {
namespace {

/// The numbers are the coefficients of the columns, that of the objective's value, and a constant. Their sum is <= 0.
struct Inequality {
  std::vector<std::int64_t> numbers;
  std::bitset<128> sources;  // the given inequalities that it combines
};

std::vector<Inequality> inequalities_of(const Problem& problem) {
  std::vector<Inequality> all;
  const auto add = [&](std::span<const Entry> terms, double sign, double side) {
    if (std::isinf(side)) return;
    Inequality inequality{std::vector<std::int64_t>(problem.num_columns() + 2), {}};
    inequality.numbers.back() = std::llround(-sign * side);
    for (const auto& [j, value] : terms) {
      const bool is_fixed = problem.lower[j] == problem.upper[j];
      (is_fixed ? inequality.numbers.back() : inequality.numbers[j]) +=
          std::llround(sign * value * (is_fixed ? problem.lower[j] : 1.0));
    }
    inequality.sources.set(all.size());
    all.push_back(std::move(inequality));
  };
  std::vector<Entry> costs;
  for (int j = 0; j < problem.num_columns(); ++j) {
    costs.push_back({j, problem.cost[j]});
    if (problem.lower[j] == problem.upper[j]) continue;
    add(std::vector<Entry>{{j, 1.0}}, 1.0, problem.upper[j]);
    add(std::vector<Entry>{{j, 1.0}}, -1.0, problem.lower[j]);
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    add(problem.rows[i], 1.0, problem.row_upper[i]);
    add(problem.rows[i], -1.0, problem.row_lower[i]);
  }
  add(costs, 1.0, -problem.cost_offset);
  all.back().numbers[problem.num_columns()] = -1;
  return all;
}

Inequality combine(const Inequality& positive, const Inequality& negative, int column) {
  Inequality sum{positive.numbers, positive.sources | negative.sources};
  std::int64_t divisor = 0;
  for (std::size_t k = 0; k < sum.numbers.size(); ++k) {
    std::int64_t first = 0, second = 0;
    if (__builtin_mul_overflow(positive.numbers[k], -negative.numbers[column], &first) ||
        __builtin_mul_overflow(negative.numbers[k], positive.numbers[column], &second) ||
        __builtin_add_overflow(first, second, &sum.numbers[k])) {
      throw std::overflow_error("the elimination needs more than 64 bits");
    }
    divisor = std::gcd(divisor, sum.numbers[k]);
  }
  for (std::int64_t& number : sum.numbers) number /= std::max<std::int64_t>(divisor, 1);
  return sum;
}

/// By Chernikov's rule, a sum of more than k + 1 given inequalities is redundant once k columns are gone.
std::vector<Inequality> without(const std::vector<Inequality>& system, int column, std::size_t columns_gone) {
  std::vector<Inequality> rest;
  for (const Inequality& one : system) {
    if (one.numbers[column] == 0) rest.push_back(one);
    if (one.numbers[column] <= 0) continue;
    for (const Inequality& other : system) {
      if (other.numbers[column] < 0 && (one.sources | other.sources).count() <= columns_gone + 1)
        rest.push_back(combine(one, other, column));
    }
  }
  return rest;
}

}  // namespace

double linear_optimum(const Problem& problem) {
  std::vector<Inequality> system = inequalities_of(problem);
  std::size_t columns_gone = 0;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.lower[j] != problem.upper[j]) system = without(system, j, ++columns_gone);
  }
  double optimum = -infinity;
  for (const Inequality& each : system) {
    const std::int64_t slope = each.numbers[problem.num_columns()], constant = each.numbers.back();
    if (slope == 0 && constant > 0) return infinity;
    if (slope < 0) optimum = std::max(optimum, static_cast<double>(constant) / static_cast<double>(-slope));
  }
  return optimum;
}

}  // namespace conecut::testing
