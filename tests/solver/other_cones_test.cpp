#include <numbers>

#include "conecut/cones.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/nearest_sum.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {
namespace {

Result solved(const Model& model, const char* option = "presolve", const char* value = "on") {
  Solver solver(model);
  solver.set("threads", 1);
  solver.set(option, value);
  return solver.solve();
}

/// The distance goes through a logarithm, a power and an eigenvalue, none of which moves the optimal point.
struct EveryCone : NearestSum {
  EveryCone() : NearestSum(14, 4) {
    const Variable distance = model.variable(model.num_variables() - 1), grown = model.add_variable(),
                   power = model.add_variable(), largest = model.add_variable();
    model.add(exp(distance / 20) <= grown);
    model.add(power_cone({power, 1}, {1, std::numbers::sqrt2 - 1}, {grown}));
    model.add(SymmetricMatrix::from_lower({{power}, {1, power}, {1, 1, power}}) <=
              largest * SymmetricMatrix::identity(3));
    model.minimize(largest);
    optimum = std::exp(std::numbers::sqrt2 * (optimum - 1) / 20) + 2;
  }
};

TEST_CASE_FIXTURE(EveryCone, "threads, checkpoints and every engine take every cone") {
  const Scratch scratch;
  Solver first(model);
  first.set("node_limit", 20);
  first.set_checkpoint(scratch.path("state"));
  REQUIRE(first.solve().status == Status::node_limit);
  for (const char* engine : {"auto", "ipm", "lp"}) {
    CAPTURE(engine);
    Solver solver(model);
    std::string log;
    solver.set_log([&log](std::string_view line) { log += line; });
    solver.set("engine", engine);
    solver.set("threads", 2);
    solver.resume(scratch.path("state"));
    expect_optimum(solver, optimum);
    CHECK(log.find("Resuming with") != std::string::npos);
  }
}

TEST_CASE("a plugin sees every cone in the convex problem, and may cut with one") {
  // This flatter curve lies below exp at 1 and 2, and above it halfway.
  struct Raise final : Separator {
    Raise(Variable exponent, Variable value, int* cuts) : n(exponent), t(value), added(cuts) {}
    void separate(NodeView& node) override {
      CHECK(node.problem().cones.empty());
      CHECK(node.convex_problem().cones[0].kind == ConeKind::exponential);
      *added += static_cast<int>(node.add_cut(exponential_cone(t + 43, 1, 0.097 * n + 3.724), Scope::global));
    }
    Variable n, t;
    int* added;
  };
  Model model;
  const Variable n = model.add_integer(1, 2), t = model.add_variable();
  model.add(exp(n) <= t);
  model.minimize(t - 4.5 * n);
  int cuts = 0;
  Solver solver(model);
  solver.set("heuristics", "off");
  solver.add_separator<Raise>("raise", n, t, &cuts);
  expect_optimum(solver, std::numbers::e - 4.5);
  CHECK(cuts > 0);
}

TEST_CASE("the perspective of switched logarithms closes the gap at the root") {
  Model model;
  Expression profit;
  double optimum = 0.0;
  for (int k = 0; k < 6; ++k) {
    const Variable on = model.add_binary(), level = model.add_variable(0), yield = model.add_variable();
    model.add(level <= 50 * on);
    model.add(log(1 + level) >= yield);
    profit += (2 + k) * yield - level - 3 * on;
    optimum += std::max((2 + k) * std::log(2 + k) - (1 + k) - 3, 0.0);
  }
  model.maximize(profit);
  Solver solver(model);
  const Result result = expect_optimum(solver, optimum);
  CHECK(result.stats.reductions.at("perspectives") == 6);
  CHECK(result.stats.root_bound == doctest::Approx(optimum).epsilon(1e-4));
}

TEST_CASE("a matrix falls apart into rows and rotated cones") {
  Model model;
  const Variable t = model.add_variable();
  model.add(SymmetricMatrix::from_lower({{1}, {0, 2}, {2, 0, 1}}) <= t * SymmetricMatrix::identity(3));
  model.minimize(t);
  expect_optimum(model, 3.0);
  CHECK(solved(model).stats.reductions.contains("cone_faces"));
  CHECK(solved(model).stats.reductions.contains("matrix_blocks"));
}

/// The least v'M^-1 v for v = (1, 2, 0), where M has two experiments that leave out (1, -1, 1), and `prior` times I.
Model variance_of_estimate(double prior) {
  Model model;
  const Variable t = model.add_variable(), a = model.add_integer(1, 3), b = model.add_integer(1, 3);
  model.add(a + b <= 4);
  model.add(SymmetricMatrix::from_lower({{a + prior}, {a, a + b + prior}, {0, b, b + prior}, {1, 2, 0, t}}) >=
            0 * SymmetricMatrix::identity(4));
  model.minimize(t);
  return model;
}

TEST_CASE("the inverse of a singular matrix is infeasible, and that of a nearly singular one is not") {
  for (const char* engine : {"ipm", "lp", "iterative"}) {
    CAPTURE(engine);
    CHECK(solved(variance_of_estimate(0.0), "engine", engine).status == Status::infeasible);
    // The part of v along (1, -1, 1) has the square 1/3, and the rest adds less than 2.
    CHECK(solved(variance_of_estimate(1e-3), "engine", engine).objective.value_or(0.0) ==
          doctest::Approx(1e3 / 3).epsilon(1e-2));
    for (const double prior : {1e-7, 1e-10, 1e-12})
      CHECK(solved(variance_of_estimate(prior), "engine", engine).status != Status::infeasible);
  }
}

TEST_CASE("an optimum beyond the reach is not called infeasible") {
  for (const char* presolve : {"on", "off"}) {
    for (const double exponent : {30.0, 40.0}) {
      Model model;
      const Variable t = model.add_variable(), x = model.add_variable(), y = model.add_variable(),
                     above = model.add_variable();
      model.add(exp(x + y) <= t);
      model.add(x + 2 * y >= exponent);
      model.add(2 * x + y >= 2 * exponent);
      model.add(above >= t);
      model.minimize(above);
      CHECK(solved(model, "presolve", presolve).objective.value_or(0.0) ==
            doctest::Approx(std::exp(exponent)).epsilon(1e-4));
    }
    Model model;
    const Variable t = model.add_variable();
    model.add(power_cone({t, 1}, {1, 9}, {model.add_variable(25)}));
    model.minimize(t);
    CHECK(solved(model, "presolve", presolve).objective.value_or(0.0) ==
          doctest::Approx(std::pow(25.0, 10)).epsilon(1e-4));
  }
}

TEST_CASE("a tiny cost on an exponential is weighed against an integer exponent") {
  Model model;
  const Variable t = model.add_variable(), n = model.add_integer();
  model.add(exp(n) <= t);
  model.minimize(1e-12 * t - n);
  CHECK(solved(model).objective.value_or(0.0) == doctest::Approx(1e-12 * std::exp(28.0) - 28).epsilon(1e-4));
}

TEST_CASE("a logarithm has no bound") {
  for (const bool is_integer : {false, true}) {
    Model model;
    const Variable t = model.add_variable(), value = model.add_variable();
    model.set_integer(value, is_integer);
    model.add(log(t) >= value);
    model.maximize(value);
    expect_status(model, Status::unbounded);
  }
}

TEST_CASE("a head of integers that is zero buys nothing from the tolerance") {
  Model model;
  const Variable on = model.add_binary();
  model.add(power_cone({on, 1}, {1, 9}, {0.2}));
  model.minimize(on);
  CHECK(model.violation(std::vector{0.0}).amount > 0.1);
  expect_optimum(model, 1.0);

  Model cone;
  const Variable x = cone.add_integer(), y = cone.add_integer(), w = cone.add_integer(), z = cone.add_integer();
  cone.add(power_cone({x - y, w}, {1, 99}, {z}));
  cone.add(x <= y);
  cone.add(w <= x);
  cone.minimize(0.01 * w - z);
  Solver solver(cone);
  solver.set("presolve", "off");
  solver.set("node_limit", 4);
  CHECK(solver.solve().status != Status::unbounded);
}

TEST_CASE("big-M rows under a choice get the sides of its other options, and never looser ones") {
  for (const double big_m : {50.0, 2e6}) {
    Model model;
    const Variable x = model.add_variable(0, big_m), y = model.add_variable(0, big_m);
    const std::vector<Variable> options{model.add_binary(), model.add_binary(), model.add_binary()};
    model.add(sum(options) == 1);
    for (int k = 0; k < 3; ++k) model.add(x + y <= 5 - 0.1 * k + 2 * big_m * (1 - options[k]));
    model.maximize(x + y - 0.01 * options[0]);
    expect_optimum(model, 4.99);
    CHECK(solved(model).stats.reductions.contains("choices"));
  }
}

TEST_CASE("the relaxation shortens a big M that a sum of exponentials implies") {
  // With at most two of the levels on, the best is the two of the highest prices, at one slope of cosh.
  Model model;
  Expression cost, count, value;
  for (int k = 0; k < 6; ++k) {
    const Variable on = model.add_binary(), level = model.add_variable(0), up = model.add_variable(),
                   down = model.add_variable(), copy = model.add_variable();
    model.add(level <= 100 * on);
    model.add(exp(level + copy) <= up);
    model.add(exp(-level - 2 * copy) <= down);
    model.add(between(0, copy, 1e-9));
    cost += up + down - 2;
    count += on;
    value += (k < 2 ? 1.0 : 0.9) * level;
  }
  model.add(cost <= 0.4);
  model.add(count <= 2);
  model.maximize(value);
  Solver solver(model);
  solver.set("cuts", "off");
  solver.set("cuts.big_m", "on");
  CHECK(expect_optimum(solver, 2 * std::acosh(1.1)).stats.plugins.at("big_m").found > 0);
}

}  // namespace
}  // namespace conecut::testing
