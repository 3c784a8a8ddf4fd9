#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "conecut/model.hpp"
#include "presolve/presolve.hpp"

namespace conecut {
namespace {

using doctest::Approx;

presolve::Result presolved(const Model& model) { return presolve::run(model.problem(), {}); }

/// The optimum of a model that presolve solves outright.
double solved_value(const Model& model) {
  const presolve::Result result = presolved(model);
  REQUIRE_FALSE(result.infeasible);
  REQUIRE(result.problem.num_columns() == 0);
  const std::vector<double> x = result.postsolve.restore({});
  CHECK(model.violation(x).amount <= 1e-12);
  CHECK(model.problem().objective(x) == Approx(result.problem.cost_offset));
  return model.objective(x);
}

/// Two columns that no reduction can remove.
struct Disc {
  Disc() {
    model.add(norm({x, y}) <= 10);
    model.minimize(x + 2 * y);
  }

  Model model;
  Variable x = model.add_variable();
  Variable y = model.add_variable();
};

TEST_CASE_FIXTURE(Disc, "singleton rows become bounds, and empty and redundant rows go") {
  model.add(between(-4, -2 * x, 6));
  model.add(between(-1, y, 1));
  model.add(x + y <= 3);
  model.add(x - x <= 1);
  const Problem reduced = presolved(model).problem;
  CHECK(reduced.num_rows() == 0);
  CHECK(reduced.cost_offset == -5);  // the box lies inside the disc
}

TEST_CASE_FIXTURE(Disc, "the two sides of a row given twice become one range") {
  model.add(x + 3 * y <= 4);
  model.add(-2 * x - 6 * y <= 2);
  CHECK(presolved(model).statistics.at("parallel_rows").found > 0);
  CHECK(presolved(model).statistics.at("parallel_columns").found == 0);
  const Problem reduced = presolved(model).problem;
  REQUIRE(reduced.num_rows() == 1);
  CHECK(reduced.row_lower[0] / reduced.rows[0][0].value == -1);
  CHECK(reduced.row_upper[0] / reduced.rows[0][0].value == 4);
}

TEST_CASE_FIXTURE(Disc, "a row goes if it follows from another and the bounds") {
  const Variable z = model.add_variable(0, 4);
  model.add(norm({x - z, y + z}) <= 9);
  model.add(x + y >= 1);
  const int row = model.add(2 * x + 2 * y - z >= -2);
  CHECK(presolved(model).statistics.at("dominated_rows").found == 1);
  model.set_row_bounds(row, -1.99, infinity);
  CHECK(presolved(model).problem.num_rows() == 2);
}

TEST_CASE_FIXTURE(Disc, "contradictions count only beyond the tolerance") {
  model.add(x + y <= 1);
  const int row = model.add(x + y >= 1 + 1e-8);
  CHECK_FALSE(presolved(model).infeasible);
  model.set_row_bounds(row, 1 + 1e-4, infinity);
  CHECK(presolved(model).infeasible);
}

TEST_CASE_FIXTURE(Disc, "a slack with a cost turns its equality into a range") {
  const Variable slack = model.add_variable(0, 3);
  model.set_bounds(x, -9, 9);
  model.set_bounds(y, -9, 9);
  model.add(x + y + slack == 5);
  model.set_cost(slack, 4);
  const Problem reduced = presolved(model).problem;
  CHECK(reduced.cost == std::vector<double>{-3, -2});
  CHECK(reduced.cost_offset == 20);
  CHECK(reduced.row_lower == std::vector<double>{2});
  CHECK(reduced.row_upper == std::vector<double>{5});
}

TEST_CASE_FIXTURE(Disc, "a copy hands over its bounds and stays affine") {
  const Variable copy = model.add_variable(1, 5);
  model.add(copy == 2 * x + 1);
  const presolve::Result result = presolved(model);
  CHECK(result.problem.lower == std::vector<double>{0, -infinity});
  CHECK(result.problem.upper == std::vector<double>{2, infinity});
  CHECK(result.postsolve.original_of(0) == x.index());
  const Affine image = result.postsolve.image_of(copy.index()).value_or(Affine{});
  CHECK(image.terms == std::vector<Entry>{{0, 2}});
  CHECK(image.constant == 1);
}

TEST_CASE_FIXTURE(Disc, "a tiny pivot is refused") {
  const Variable huge = model.add_variable(), other = model.add_variable(0, 1);
  model.add(norm({huge, other, x}) <= 5);
  model.add(1e-7 * huge + x - y + other == 0);
  for (const presolve::Result result = presolved(model); const double value : {0.0, 1e-8}) {
    const std::vector<double> nearly_zero(result.problem.num_columns(), value);
    CHECK(std::abs(result.postsolve.restore(nearly_zero)[huge.index()]) <= 1e-6);
  }
}

TEST_CASE_FIXTURE(Disc, "an unbounded column stays in the problem") {
  model.set_cost(model.add_variable(0), -1);
  CHECK(presolved(model).problem.num_columns() == 3);
}

TEST_CASE_FIXTURE(Disc, "switched off, presolve only rounds integer bounds") {
  model.add_integer(0.5, 3.5);
  Problem expected = model.problem();
  expected.lower[2] = 1;
  expected.upper[2] = 3;
  presolve::Settings settings;
  settings.enabled = false;
  CHECK(presolve::run(model.problem(), settings).problem == expected);
}

TEST_CASE("a forcing row fixes its columns") {
  Model model;
  const Variable x = model.add_variable(0, 2), y = model.add_variable(1, 4);
  model.add(x - y >= 1);
  model.minimize(x - 5 * y);
  CHECK(solved_value(model) == -3);
}

TEST_CASE("integers keep their lattice through a copy") {
  Model model;
  const Variable even = model.add_integer(0, 7), half = model.add_integer();
  model.add(even == 2 * half);
  model.maximize(even);
  CHECK(solved_value(model) == 6);
}

TEST_CASE("a big coefficient is not forgiven by the integrality tolerance") {
  Model model;
  const Variable on = model.add_binary(), flow = model.add_variable(1, 2);
  model.add(flow <= 1e9 * on);
  model.minimize(10 * on + flow);
  CHECK(solved_value(model) == 11);
}

TEST_CASE("a free column without cost takes its rows with it") {
  Model model;
  const Variable x = model.add_variable(0, 3), n = model.add_integer();
  model.add(2 * n >= x);
  model.add(n + x >= 1);
  model.maximize(x);
  CHECK(solved_value(model) == 3);
}

TEST_CASE("duplicate columns merge and split again") {
  Model model;
  const Variable x = model.add_variable(0, 2), y = model.add_variable(0, 3);
  model.add(x + 2 * y <= 7);
  model.maximize(x + 2 * y);
  CHECK(solved_value(model) == 7);
}

TEST_CASE("cones that are linear constraints become them") {
  Model model;
  const Variable x = model.add_variable();
  model.maximize(x);
  SUBCASE("a constant head") { model.add(norm({x, 0, 1, 2, 2}) <= 5); }
  SUBCASE("a constant tail") { model.add(norm({3, 4}) <= 9 - x); }
  SUBCASE("a zero head") { model.add(rotated_cone(0, x, {x - 4, 2 * x - 8})); }
  SUBCASE("a constant head and tail") { model.add(rotated_cone(2, 5 - x, {2})); }
  SUBCASE("an absolute value") { model.add(norm({2 * x}) <= x + 4); }
  SUBCASE("opposite heads") { model.add(rotated_cone(x - 4, 4 - x, {x - 4})); }
  CHECK(solved_value(model) == Approx(4));
}

TEST_CASE("a definition and a head's only row move into the cone") {
  Model model;
  const Variable a = model.add_binary(), b = model.add_binary(), c = model.add_binary();
  const Variable head = model.add_variable(0), twin = model.add_variable(0), y = model.add_variable();
  model.add(twin == head);
  model.add(y == a + b - 2 * c);
  model.add(head + a + 2 * b + c <= 4);
  model.add(rotated_cone(head, twin, {y, a - b}));
  model.maximize(a + b + c);
  const Problem reduced = presolved(model).problem;
  CHECK(reduced.integer == std::vector<bool>{true, true, true});
  CHECK(reduced.num_rows() == 0);
  CHECK(reduced.cones == std::vector<Cone>{{ConeKind::quadratic, 0, 3}});
  CHECK(reduced.cone_offset[0] == Approx(4 * std::sqrt(2.0)));
}

TEST_CASE("a square written as a norm becomes a rotated cone, whose head needs no bound") {
  Model model;
  const Variable s = model.add_variable(0), x = model.add_variable();
  model.add(norm({2 * x, s - 1}) <= s + 1);
  model.minimize(s - x);
  const Problem reduced = presolved(model).problem;
  CHECK(reduced.cones == std::vector<Cone>{{ConeKind::rotated, 0, 3}});
  CHECK(reduced.cone_rows.nonzeros() == 2);
  CHECK(reduced.cone_offset == std::vector<double>{0, 2, 0});
  CHECK(reduced.lower[0] == -infinity);
}

TEST_CASE("implied bounds are kept for integers only") {
  Model model;
  const Variable n = model.add_integer(), x = model.add_variable();
  model.add(norm({n, x}) <= 3.5);
  model.maximize(n + x);
  const Problem reduced = presolved(model).problem;
  CHECK(reduced.lower == std::vector<double>{-3, -infinity});
  CHECK(reduced.upper == std::vector<double>{3, infinity});
}

TEST_CASE("a chain of fixings through a long row fits the work limit") {
  Model model;
  const std::vector<Variable> x = model.add_variables(20'000);
  model.add(x[0] == 0);
  model.add(x[1] == 1);
  for (std::size_t j = 2; j < x.size(); ++j) model.add(x[j] == 2 * x[j - 1] - x[j - 2]);
  model.add(sum(x) >= 0);
  model.maximize(x.back());
  CHECK(solved_value(model) == 19'999);
}

TEST_CASE("a stop leaves a valid, less reduced problem") {
  Model model;
  const std::vector<Variable> x = model.add_variables(30'000, 0, 1);
  for (std::size_t j = 1; j < x.size(); ++j) model.add(x[j] == x[j - 1]);
  model.maximize(sum(x));
  CHECK(solved_value(model) == 30'000);

  presolve::Settings settings;
  settings.should_stop = [polls = 0]() mutable { return ++polls > 1; };
  const presolve::Result result = presolve::run(model.problem(), settings);
  CHECK(result.problem.num_columns() > 0);
  const std::vector<double> ones(x.size(), 1.0);
  CHECK(result.postsolve.restore(result.postsolve.reduce(ones)) == ones);
}

}  // namespace
}  // namespace conecut
