#include <doctest/doctest.h>

#include <algorithm>
#include <vector>

#include "conecut/model.hpp"
#include "model/check.hpp"
#include "presolve/presolve.hpp"
#include "tests/presolve/binary_problem.hpp"
#include "tests/presolve/random_problem.hpp"

namespace conecut::testing {
namespace {

using doctest::Approx;

/// A model whose variables a wide ball keeps from every reduction that looks at costs.
struct Held {
  presolve::Result presolved() {
    std::vector<Expression> entries;
    for (const Variable variable : variables) entries.emplace_back(variable);
    const Variable radius = model.add_variable();
    model.add(norm(entries) <= radius);
    model.minimize(radius);
    return presolve::run(model.problem(), {});
  }
  Variable held(Variable variable) { return variables.emplace_back(variable); }
  Variable binary() { return held(model.add_binary()); }

  Model model;
  std::vector<Variable> variables;
};

/// The coefficients of a row by column, then its upper side.
std::vector<double> dense_row(const Problem& problem, int i) {
  std::vector<double> result;
  for (const Entry& entry : problem.rows[i]) result.push_back(entry.value);
  result.push_back(problem.row_upper[i]);
  return result;
}

TEST_CASE_FIXTURE(Held, "a big M shrinks to the bound that another row implies") {
  const Variable x = held(model.add_variable(0)), y = held(model.add_variable(0)), on = binary();
  model.add(x <= 1e6 * on);
  model.add(x + y <= 5);
  CHECK(dense_row(presolved().problem, 0) == std::vector<double>{1, -5, 0});
}

TEST_CASE_FIXTURE(Held, "a big M shrinks to the bound that a cone implies") {
  const Variable x = held(model.add_variable()), y = held(model.add_variable()), on = binary();
  model.add(x <= 1000 * on);
  model.add(norm({x, y}) <= 3);
  CHECK(dense_row(presolved().problem, 0)[1] == Approx(-3).epsilon(1e-4));
}

TEST_CASE_FIXTURE(Held, "a big M in a head shrinks to the longest tail") {
  const Variable x = held(model.add_variable(0, 3)), y = held(model.add_variable(-4, 1)), off = binary();
  model.add(norm({x, y}) <= 1 + 1000 * off);
  const Problem reduced = presolved().problem;
  CHECK(reduced.cone_rows[0][0].value == Approx(4));
  CHECK(reduced.cone_offset[0] == 1);
}

TEST_CASE_FIXTURE(Held, "a row of integers is divided by its common factor and rounded") {
  const Variable a = held(model.add_integer(0, 9)), b = held(model.add_integer(0, 9));
  model.add(6 * a + 9 * b <= 50);
  CHECK(dense_row(presolved().problem, 0) == std::vector<double>{2, 3, 16});
}

TEST_CASE_FIXTURE(Held, "even terms cannot have an odd sum") {
  const Variable a = held(model.add_integer()), b = held(model.add_integer());
  model.add(4 * a - 6 * b == 7);
  CHECK(presolved().infeasible);
}

TEST_CASE_FIXTURE(Held, "a continuous column that completes a partition becomes binary") {
  const Variable a = binary(), b = binary(), c = binary(), rest = held(model.add_variable(0, 1));
  model.add(a + b + c + rest == 1);
  CHECK(presolved().problem.num_integers() == 4);
}

TEST_CASE_FIXTURE(Held, "probing fixes a binary whose value contradicts itself") {
  const Variable a = binary(), b = binary(), c = binary();
  model.add(a <= b);
  model.add(a <= c);
  model.add(b + c <= 1);
  const auto image = presolved().postsolve.image_of(a.index());
  CHECK((image && image->terms.empty() && image->constant == 0));
}

TEST_CASE_FIXTURE(Held, "probing ties together binaries that imply each other in a circle") {
  const Variable a = binary(), b = binary(), c = binary();
  model.add(a <= b);
  model.add(b <= c);
  model.add(c <= a);
  const Problem reduced = presolved().problem;
  CHECK(reduced.num_integers() == 1);
  CHECK(reduced.num_rows() == 0);
}

TEST_CASE_FIXTURE(Held, "the edges of a complete graph become one clique") {
  for (int j = 0; j < 5; ++j) {
    const Variable added = binary();
    for (int k = 0; k < j; ++k) model.add(added + variables[k] <= 1);
  }
  const Problem reduced = presolved().problem;
  REQUIRE(reduced.num_rows() == 1);
  CHECK(dense_row(reduced, 0) == std::vector<double>(6, 1.0));
}

TEST_CASE("of two items that exclude each other, the heavier and less valuable one is left out") {
  Model model;
  const Variable good = model.add_binary(), bad = model.add_binary(), a = model.add_binary(), b = model.add_binary();
  model.add(good + bad <= 1);
  model.add(4 * good + 5 * bad + 4 * a + 3 * b <= 9);
  model.maximize(7 * good + 6 * bad + 8 * a + 5 * b);
  const presolve::Result result = presolve::run(model.problem(), {});
  const std::vector<double> with_bad{0, 1, 1, 0};
  CHECK(result.postsolve.restore(result.postsolve.reduce(with_bad)) == std::vector<double>{1, 0, 1, 0});
}

TEST_CASE("problems of binaries keep their feasible points and gain none" * doctest::test_suite("long")) {
  for (unsigned seed = 0; seed < 1500; ++seed) {
    CAPTURE(seed);
    const auto [problem, points] = binary_problem(seed, 8, static_cast<int>(seed % 3));
    presolve::Settings settings;
    settings.keep_variables_affine = seed % 4 == 0;
    const presolve::Result result = presolve::run(problem, settings);
    REQUIRE_FALSE(result.infeasible);
    for (const std::vector<double>& x : points) {
      const std::vector<double> reduced = result.postsolve.reduce(x);
      REQUIRE(worst_violation(result.problem, reduced, Integrality::enforced).amount <= 1e-9);
      REQUIRE(result.problem.objective(reduced) <= problem.objective(x) + 1e-9);
    }
    if (result.problem.num_integers() < result.problem.num_columns() || result.problem.num_columns() > 8) continue;
    for (const std::vector<double>& reduced : feasible_integer_points(result.problem)) {
      const std::vector<double> x = result.postsolve.restore(reduced);
      REQUIRE(worst_violation(problem, x, Integrality::enforced).amount <= 1e-7);
      REQUIRE(problem.objective(x) == Approx(result.problem.objective(reduced)));
    }
  }
}

}  // namespace
}  // namespace conecut::testing
