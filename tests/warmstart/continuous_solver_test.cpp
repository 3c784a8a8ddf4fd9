#include <doctest/doctest.h>

#include <cmath>

#include "conecut/continuous.hpp"
#include "conecut/error.hpp"
#include "tests/ipm/certificates.hpp"

namespace conecut::testing {
namespace {

doctest::Approx near(double value) { return doctest::Approx(value).epsilon(1e-4); }

void check_optimum(const ContinuousResult& result, double optimum) {
  REQUIRE(result.status == ContinuousStatus::optimal);
  CHECK(std::abs(result.objective.value_or(infinity) - optimum) <= 1e-6);
  CHECK(std::abs(result.bound - optimum) <= 1e-6);
}

// The largest 3 x + 4 y on the unit disc is 5, at (0.6, 0.8).
struct Disc {
  Disc() {
    model.add(norm({x, y}) <= 1.0);
    model.maximize(3 * x + 4 * y);
  }

  Model model;
  Variable x = model.add_integer(), y = model.add_variable();
};

TEST_CASE_FIXTURE(Disc, "the continuous solver ignores integrality") {
  const ContinuousResult result = ContinuousSolver(model).solve();
  check_optimum(result, 5.0);
  CHECK(result.value(x) == near(0.6));
  CHECK(result.cone_duals[0][0] == near(-5.0));
  CHECK(result.cone_duals[0][2] == near(4.0));
}

TEST_CASE("duals are the rates of change of the objective in either sense") {
  for (const double sign : {1.0, -1.0}) {
    Model model;
    const Variable x = model.add_variable(0), y = model.add_variable(0, 1);
    const int demand = model.add(x + y >= 3);
    sign > 0.0 ? model.minimize(5 * x + 2 * y + 1) : model.maximize(-5 * x - 2 * y - 1);
    const ContinuousResult result = ContinuousSolver(model).solve();
    check_optimum(result, sign * 13.0);
    CHECK(result.row_duals[demand] == near(sign * 5.0));
    CHECK(result.reduced_costs[y.index()] == near(sign * -3.0));
  }
}

TEST_CASE("a rotated cone gives the inequality of the means") {
  Model model;
  const Variable u = model.add_variable(), v = model.add_variable();
  model.add(rotated_cone(u, v, {4.0}));
  model.minimize(u + 2 * v);
  check_optimum(ContinuousSolver(model).solve(), 8.0);
}

TEST_CASE("an empty model has its constant as its optimum") {
  Model model;
  model.maximize(7.0);
  check_optimum(ContinuousSolver(model).solve(), 7.0);
}

TEST_CASE_FIXTURE(Disc, "a re-solve sees new offsets, costs, bounds and sides") {
  const int row = model.add(y <= 100);
  ContinuousSolver solver(model);
  check_optimum(solver.solve(), 5.0);
  solver.model().set_cone_offset(0, 0, 13.0);
  check_optimum(solver.solve(), 65.0);
  solver.model().set_cost(x, 0.0);
  check_optimum(solver.solve(), 52.0);
  solver.model().set_bounds(x, 5, 6);
  check_optimum(solver.solve(), 48.0);
  solver.model().set_row_bounds(row, 1, 2);
  check_optimum(solver.solve(), 8.0);
}

TEST_CASE_FIXTURE(Disc, "a Farkas ray does not depend on the sense") {
  model.add(x + y >= 2);
  const ContinuousResult result = ContinuousSolver(model).solve();
  REQUIRE(result.status == ContinuousStatus::infeasible);
  CHECK(result.bound == -infinity);
  CHECK_THROWS_AS(result.value(x), Error);
  ipm::Solution ray;
  ray.row_duals = result.row_duals;
  ray.cone_duals = result.cone_duals[0];
  ray.reduced_costs = result.reduced_costs;
  CHECK(farkas_error(model.problem(), ray) <= 1e-7);
}

TEST_CASE_FIXTURE(Disc, "unbounded needs a feasible point as well as a ray") {
  model.maximize(1000 * model.add_variable(0));
  const int row = model.add(x + y >= 1.25);
  ContinuousSolver solver(model);
  const ContinuousResult result = solver.solve();
  REQUIRE(result.status == ContinuousStatus::unbounded);
  CHECK(result.value(x + y) >= 1.25 - 1e-6);
  CHECK(std::hypot(result.value(x), result.value(y)) <= 1.0 + 1e-6);
  CHECK(ray_error(model.problem(), result.ray) <= 1e-7);
  CHECK_FALSE(result.objective.has_value());

  solver.model().set_row_bounds(row, 1.5, infinity);
  CHECK(solver.solve().status == ContinuousStatus::infeasible);
}

TEST_CASE_FIXTURE(Disc, "the cutoff is in the model's sense") {
  ContinuousSolver solver(model);
  check_optimum(solver.solve({.cutoff = 4.0}), 5.0);
  const ContinuousResult result = solver.solve({.cutoff = 6.0});
  CHECK(result.status == ContinuousStatus::cutoff);
  CHECK(result.bound <= 6.0);
  CHECK(result.bound >= 5.0 - 1e-7);
}

TEST_CASE_FIXTURE(Disc, "limits end a continuous solve with a valid bound") {
  ContinuousSolver solver(model);
  const ContinuousResult result = solver.solve({.iteration_limit = 1});
  CHECK(to_string(result.status) == "iteration_limit");
  CHECK(result.iterations == 1);
  CHECK(result.bound >= 5.0);
  CHECK(solver.solve({.time_limit = 0.0}).status == ContinuousStatus::time_limit);
  CHECK(solver.solve({.tolerance = 1e-3}).iterations < solver.solve().iterations);
}

TEST_CASE_FIXTURE(Disc, "continuous settings out of range are refused") {
  ContinuousSolver solver(model);
  CHECK_THROWS_AS(solver.solve({.tolerance = 0.0}), OptionError);
  CHECK_THROWS_AS(solver.solve({.cutoff = std::nan("")}), OptionError);
  CHECK_THROWS_AS(solver.solve({.iteration_limit = -1}), OptionError);
  CHECK_THROWS_AS(solver.solve({.time_limit = -1.0}), OptionError);
}

}  // namespace
}  // namespace conecut::testing
