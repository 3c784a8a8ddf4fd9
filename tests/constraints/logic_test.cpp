#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "conecut/conecut.hpp"
#include "tests/stress/dice.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {
namespace {

std::string log_of(Solver& solver, double optimum) {
  std::string log;
  solver.set_log([&log](std::string_view line) { log += line; });
  expect_optimum(solver, optimum);
  solver.set_log({});
  return log;
}

/// Jobs on one machine, whose starts have no upper bound. Smith's rule gives the least weighted sum of starts.
struct Schedule {
  Schedule(int jobs, unsigned seed) {
    stress::Dice dice(seed);
    std::vector<double> length, weight;
    Expression cost;
    for (int i = 0; i < jobs; ++i) {
      length.push_back(dice.draw(1, 9));
      weight.push_back(dice.draw(1, 9));
      starts.push_back(model.add_variable(0, infinity));
      cost += weight[i] * starts[i];
      for (int j = 0; j < i; ++j) {
        const Variable is_first = model.add_binary();
        model.add_indicator(is_first, true, starts[i] + length[i] <= starts[j]);
        model.add_indicator(is_first, false, starts[j] + length[j] <= starts[i]);
        optimum += std::min(length[i] * weight[j], length[j] * weight[i]);
      }
    }
    model.minimize(cost);
  }

  Model model;
  std::vector<Variable> starts;
  double optimum = 0;
};

TEST_CASE("an indicator on a variable without bounds is exact at any size") {
  for (const double size : {3.0, 1e5, 1e8}) {
    CAPTURE(size);
    Model model;
    const Variable x = model.add_variable(), z = model.add_binary();
    model.add_indicator(z, false, x == 0);
    model.add_indicator(z, true, x <= size);
    model.maximize(x / size - 0.25 * z);
    expect_optimum(model, 0.75);
  }
}

TEST_CASE("logic bounds a model whose relaxation is unbounded, unless one of its cases has a ray") {
  Model model;
  const Variable x = model.add_variable(0, infinity), y = model.add_variable(0, infinity);
  model.add(x - y <= 2);
  model.add(y - x <= 3);
  model.maximize(x + y);
  model.add_sos1({x, y});
  expect_optimum(model, 3);
  model.set_row_bounds(0, -infinity, infinity);
  expect_status(model, Status::unbounded);
}

TEST_CASE("a ray that starts only from infeasible cases does not count") {
  Model model;
  const Variable x = model.add_variable(), y = model.add_variable(), z = model.add_binary();
  model.add_indicator(z, false, x <= 4);
  model.add_indicator(z, true, y >= 1);
  model.add_indicator(z, true, y <= 0);
  model.maximize(x);
  expect_optimum(model, 4);
}

TEST_CASE("an SOS2 without bounds takes the best two neighbours") {
  Model model;
  std::vector<Variable> x;
  QuadraticExpression distance;
  for (const double target : {5.0, 1.0, -4.0, 4.0, 0.5}) {
    x.push_back(model.add_variable());
    distance += (x.back() - target) * (x.back() - target);
  }
  model.add_sos2(x);
  model.minimize(distance);
  expect_optimum(model, 25 + 1 + 0.25);
}

TEST_CASE("semi-continuous and semi-integer variables need no upper bound") {
  Model model;
  const Variable x = model.add_variable(), n = model.add_integer(0, infinity);
  model.set_semicontinuous(x, 4.5, infinity);
  model.set_semicontinuous(n, 2.5, infinity);
  const int demand = model.add(x + n >= 1.2);
  model.minimize(x + 1.25 * n);
  expect_optimum(model, 3.75);
  model.set_row_bounds(demand, 3.2, infinity);
  expect_optimum(model, 4.5);
}

TEST_CASE("logic holds on a variable that also stands for a square in the objective") {
  for (const double cost_of_switch : {1.0, 9.0}) {
    CAPTURE(cost_of_switch);
    Model model;
    const Variable x = model.add_variable(), t = model.add_variable(0, infinity), z = model.add_binary();
    model.add(rotated_cone(t, 0.5, {x}));
    model.set_semicontinuous(t, 3, infinity);
    model.add_indicator(z, false, t <= 1);
    model.minimize(t - 3 * x + cost_of_switch * z);
    expect_optimum(model, std::min(0.0, 3 - 3 * std::sqrt(3) + cost_of_switch));
  }
}

TEST_CASE("logic becomes big-M rows only where the bounds make them tight") {
  Schedule known(4, 1);
  Solver loose(known.model);
  CHECK(log_of(loose, known.optimum).find("12 logical constraints") != std::string::npos);
  known.model.add(sum(known.starts) <= 200);
  Solver tight(known.model);
  CHECK(log_of(tight, known.optimum).find("logical constraints") == std::string::npos);
}

TEST_CASE("an indicator chooses between two balls, in any norm") {
  for (const double p : {1.0, 2.0, 3.0, infinity}) {
    for (const double bound : {20.0, infinity}) {
      CAPTURE(p);
      CAPTURE(bound);
      Model model;
      const Variable x = model.add_variable(-bound, bound), y = model.add_variable(-bound, bound);
      const Variable z = model.add_binary();
      model.add_indicator(z, true, norm({x - 3, y}, p) <= 1);
      model.add_indicator(z, false, norm({x, y + 1}, p) <= 3);
      model.maximize(x + y);
      const double dual_norm = std::pow(2, 1 - 1 / p);
      expect_optimum(model, std::max(3 + dual_norm, -1 + 3 * dual_norm));
    }
  }
}

TEST_CASE("a cone under an indicator gets its perspective") {
  // Each machine that runs makes x at the cost 1 + x * x, which is 2 x at best.
  Model model;
  Expression cost, made;
  for (int k = 0; k < 12; ++k) {
    const Variable x = model.add_variable(0, infinity), t = model.add_variable(0, infinity), z = model.add_binary();
    model.add_indicator(z, true, rotated_cone(t, 0.5, {x}));
    model.add_indicator(z, false, x <= 0);
    cost += t + z;
    made += x;
  }
  model.add(made >= 5);
  model.minimize(cost);
  Solver solver(model);
  solver.set("cuts", "off");
  solver.set("cuts.perspective", "auto");
  CHECK(expect_optimum(solver, 10).stats.root_bound.value_or(0) == doctest::Approx(10).epsilon(1e-4));
}

TEST_CASE("a cone that is off leaves its rays") {
  Model model;
  const Variable x = model.add_variable(), z = model.add_binary();
  model.add_indicator(z, true, rotated_cone(2, 1, {x}));
  model.maximize(x);
  expect_status(model, Status::unbounded);
  model.set_bounds(z, 1, 1);
  expect_optimum(model, 2);
}

TEST_CASE("a cone under an indicator is checked, and is refused by the writers") {
  Model model;
  const Variable x = model.add_variable(), z = model.add_binary();
  CHECK_THROWS_AS(model.add_indicator(x, true, norm({x}) <= 1), ModelError);
  CHECK_THROWS_AS(model.add_indicator(z, true, ConeConstraint{ConeKind::logic, {x, z}}), ModelError);
  CHECK_THROWS_AS(model.add(ConeConstraint{ConeKind::logic, {x, z}}), ModelError);
  CHECK(model.add_indicator(z, true, norm({x}) <= 1) == 0);
  CHECK(model.violation(std::vector{3.0, 0.0}).amount == 0);
  CHECK(model.violation(std::vector{3.0, 1.0}).kind == Violation::Kind::indicator_cone);
  const Scratch scratch;
  CHECK_THROWS_AS(write_model(model, scratch.path("model.cbf")), FileError);
}

TEST_CASE("a tree of logical branchings runs on threads, and keeps a debug solution") {
  const Schedule known(6, 2);
  Solver solver(known.model);
  solver.set_debug_solution(expect_optimum(solver, known.optimum).x);
  for (const int threads : {1, 3}) {
    solver.reset();
    solver.set("threads", threads);
    CHECK(expect_optimum(solver, known.optimum).nodes > 50);
  }
}

TEST_CASE("a tree of logical branchings goes on from checkpoints") {
  const Schedule known(6, 3);
  const Scratch scratch;
  int legs = 0;
  for (Result result; legs == 0 || result.status == Status::node_limit; ++legs) {
    Solver solver(known.model);
    solver.set("node_limit", 60);
    solver.set_checkpoint(scratch.path("state"));
    if (legs > 0) solver.resume(scratch.path("state"));
    result = solver.solve();
    REQUIRE(legs < 200);
    CHECK(result.bound <= known.optimum + 1e-6);
    if (result.status != Status::node_limit) CHECK(result.objective.value_or(0) == doctest::Approx(known.optimum));
  }
  CHECK(legs > 2);
}

TEST_CASE("a tree that was stored with its logic as cones goes on in that form") {
  Solver solver(read_model(CONECUT_STORED "/schedule.lp"));
  solver.resume(CONECUT_STORED "/schedule.v1.checkpoint");
  CHECK(log_of(solver, 16).find("Resuming with") != std::string::npos);
}

TEST_CASE("a partial start is completed under the logic") {
  const Schedule known(4, 4);
  Solver solver(known.model);
  std::vector<double> start(known.model.num_variables(), 1);
  for (const Variable each : known.starts) start[each.index()] = std::nan("");
  solver.set_start(start);
  CHECK(log_of(solver, known.optimum).find("The start gave an incumbent") != std::string::npos);
}

}  // namespace
}  // namespace conecut::testing
