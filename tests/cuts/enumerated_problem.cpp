#include "tests/cuts/enumerated_problem.hpp"

#include "instances/random.hpp"

namespace conecut::testing {
namespace {

using instances::Random;

/// Its sides leave room for `inside`.
void add_row_around(Problem& problem, std::vector<Entry> terms, const std::vector<double>& inside, Random& random) {
  normalize(terms);
  const double value = dot(terms, inside);
  const int kind = random.integer(0, 7);
  const int room = random.integer(0, 3);
  if (kind == 0) {
    problem.add_row(terms, value, value + room);
  } else if (kind <= 2) {
    problem.add_row(terms, value - room, infinity);
  } else {
    problem.add_row(terms, -infinity, value + room);
  }
}

Problem integer_rows(int columns, int widest_range, Random& random) {
  Problem problem;
  std::vector<double> inside;
  for (int j = 0; j < columns; ++j) {
    const int lower = widest_range == 1 ? 0 : random.integer(-2, 1);
    const int upper = lower + random.integer(1, widest_range);
    problem.add_column(random.integer(-20, 5), lower, upper, true);
    inside.push_back(random.integer(lower, upper));
  }
  for (int i = random.integer(2, 4); i > 0; --i) {
    std::vector<Entry> terms;
    for (int j = 0; j < columns; ++j) {
      if (random.integer(0, 3) > 0) terms.push_back({j, 1.0 * random.integer(-5, 15)});
    }
    add_row_around(problem, terms, inside, random);
  }
  return problem;
}

Problem packing_rows(Random& random) {
  constexpr int columns = 9;
  Problem problem;
  for (int j = 0; j < columns; ++j) problem.add_column(random.integer(-12, -8), 0, 1, true);
  for (int i = random.integer(12, 22); i > 0; --i) {
    std::vector<Entry> terms;
    for (int k = random.integer(2, 3); k > 0; --k) terms.push_back({random.integer(0, columns - 1), 1.0});
    const bool negated = random.integer(0, 5) == 0;
    if (negated) terms.front().value = -1.0;
    normalize(terms);
    problem.add_row(terms, -infinity, negated ? 0.0 : 1.0);
  }
  return problem;
}

/// The flows form a network matrix and all data are integers, so for fixed binaries every vertex is integral.
Problem network(Random& random) {
  constexpr int arcs = 4;
  Problem problem;
  std::vector<double> inside;
  std::vector<std::vector<Entry>> nodes(random.integer(1, 2));
  for (int k = 0; k < arcs; ++k) {
    const int capacity = random.integer(2, 6);
    const int least = random.integer(0, 4) == 0 ? -1 : 0;
    const int open = problem.add_column(random.integer(2, 15), 0, 1, true);
    const int flow = problem.add_column(random.integer(-5, 1), least, capacity + random.integer(0, 1));
    inside.push_back(1.0);
    inside.push_back(random.integer(1, capacity));
    if (random.integer(0, 7) > 0) {
      problem.add_row(std::vector<Entry>{{open, 1.0 * (least - capacity)}, {flow, 1.0}}, -infinity, least);
    }
    if (random.integer(0, 4) == 0) problem.add_row(std::vector<Entry>{{open, -1.0}, {flow, 1.0}}, least, infinity);
    const double sign = random.integer(0, 2) == 0 ? -1.0 : 1.0;
    nodes.front().push_back({flow, sign});
    if (random.integer(0, 4) == 0) nodes.front().push_back({open, 1.0 * random.integer(-4, 4)});
    if (nodes.size() > 1 && random.integer(0, 1) == 0) nodes.back().push_back({flow, -sign});
  }
  for (const auto& terms : nodes) add_row_around(problem, terms, inside, random);
  return problem;
}

/// Appends the feasible integral points that begin with the first `column` values of x.
void enumerate(const Problem& problem, int column, std::vector<double>& x, std::vector<std::vector<double>>& points) {
  for (int i = 0; i < problem.num_rows(); ++i) {
    const auto terms = problem.rows[i];
    if (terms.empty() || terms.back().index != column - 1) continue;
    const double value = dot(terms, x);
    if (value < problem.row_lower[i] || value > problem.row_upper[i]) return;
  }
  if (column == problem.num_columns()) return points.push_back(x);
  for (x[column] = problem.lower[column]; x[column] <= problem.upper[column]; ++x[column]) {
    enumerate(problem, column + 1, x, points);
  }
}

/// Changes the units of the continuous columns and of some rows, so that the data are no longer integers.
void rescale(EnumeratedProblem& enumerated, Random& random) {
  Problem& problem = enumerated.problem;
  std::vector<double> units(problem.num_columns(), 1.0);
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.integer[j]) continue;
    units[j] = random.thousandths(100, 30'000);
    problem.cost[j] /= units[j];
    problem.lower[j] *= units[j];
    problem.upper[j] *= units[j];
    for (auto& point : enumerated.points) point[j] *= units[j];
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    const double factor = random.integer(0, 1) == 0 ? 1.0 : random.thousandths(10, 50'000);
    for (auto& [column, a] : problem.rows[i]) a *= factor / units[column];
    problem.row_lower[i] *= factor;
    problem.row_upper[i] *= factor;
  }
}

Problem problem_of_kind(unsigned kind, Random& random) {
  if (kind == 0) return integer_rows(9, 1, random);
  if (kind == 1) return integer_rows(5, 4, random);
  return kind == 2 ? packing_rows(random) : network(random);
}

}  // namespace

EnumeratedProblem enumerated_problem(unsigned seed) {
  Random random(seed);
  EnumeratedProblem result{problem_of_kind(seed % 5, random), {}};
  std::vector<double> x(result.problem.num_columns());
  enumerate(result.problem, 0, x, result.points);
  if (seed % 2 == 1) rescale(result, random);
  return result;
}

}  // namespace conecut::testing
