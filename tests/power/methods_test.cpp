#include <array>
#include <numbers>
#include <numeric>
#include <random>

#include "conecut/continuous.hpp"
#include "cones/norm_view.hpp"
#include "cones/p_norm.hpp"
#include "instances/families.hpp"
#include "model/conic_form.hpp"
#include "model/power/geometry.hpp"
#include "tests/support/expect.hpp"

namespace conecut {
namespace {

constexpr std::array orders{1.0, 1.25, 2.0, 2.5, 3.0, std::numbers::pi, 4.0, 5.0, infinity};

template <class Check>
void for_each_method(const Model& model, Check check) {
  testing::for_each_setting(model, check);
  for (const std::string method : {"reformulation", "cutting_planes", "tower", "polyhedron"}) {
    CAPTURE(method);
    Solver solver(model);
    solver.set("power.method", method);
    check(solver);
  }
}

void expect_optimum(const Model& model, double optimum) {
  for_each_method(model, [optimum](Solver& solver) { testing::expect_optimum(solver, optimum); });
}

double dual_order(double p) { return std::isinf(p) ? 1.0 : p / (p - 1.0); }

/// Writes t >= ||w||_p as modelling tools do, with a copy of each argument.
void add_as_power_cones(Model& model, const std::vector<Expression>& w, double p, const Expression& t) {
  const auto copy_of = [&model](const Expression& expression) {
    const Variable copy = model.add_variable();
    model.add(2.0 * copy == 2.0 * expression);
    return copy;
  };
  Expression total;
  for (const Expression& entry : w) {
    const Variable r = model.add_variable();
    model.add(power_cone({copy_of(t), copy_of(3.0 * r)}, {p - 1.0, 1.0}, {copy_of(entry)}));
    total += 6.0 * r;
  }
  model.add(total == 2.0 * t);
}

TEST_CASE("every method finds the dual norm as the maximum over a ball") {
  const std::vector<double> costs{0.3, -1.0, 0.7, 0.2, -0.45};
  for (const double p : orders) {
    CAPTURE(p);
    Model model;
    const std::vector<Variable> x = model.add_variables(5);
    model.add(norm({x.begin(), x.end()}, p) <= 2.0);
    model.maximize(dot(costs, x));
    expect_optimum(model, 2.0 * p_norm(costs, dual_order(p)));
  }
}

TEST_CASE("every method agrees with enumeration on integer regressions with one-sided residuals") {
  std::mt19937 generator(3);
  std::uniform_real_distribution<double> number(-1.0, 1.0);
  for (const double p : orders) {
    CAPTURE(p);
    Model model;
    const std::vector<Variable> x{model.add_integer(-3, 3), model.add_integer(-3, 3), model.add_integer(-3, 3)};
    const Variable t = model.add_variable();
    std::vector<Expression> residuals;
    std::vector<Expression> entries;
    for (int j = 0; j < 9; ++j) {
      const std::array row{number(generator), number(generator), number(generator)};
      residuals.push_back(dot(row, x) + 2.0 * number(generator));
      entries.push_back(j % 3 == 0 ? residuals[j] : -1.5 * model.add_variable(0.0));
      if (j % 3 != 0) model.add(entries[j] <= -residuals[j]);
    }
    p == 2.5 ? add_as_power_cones(model, entries, p, t) : void(model.add(norm(entries, p) <= t));
    model.minimize(t + 0.1 * x[0]);

    double best = infinity;
    for (int code = 0; code < 343; ++code) {
      const std::array point{code % 7 - 3.0, std::floor(code % 49 / 7.0) - 3.0, std::floor(code / 49.0) - 3.0};
      std::vector<double> values(9);
      for (int j = 0; j < 9; ++j) values[j] = std::max(residuals[j].value(point), j % 3 == 0 ? -infinity : 0.0);
      best = std::min(best, p_norm(values, p) + 0.1 * point[0]);
    }
    expect_optimum(model, best);
  }
}

TEST_CASE("a sum of power cones is recognised as one norm, unless a summand is used elsewhere") {
  Model model;
  const std::vector<Variable> x = model.add_variables(4);
  add_as_power_cones(model, {x.begin(), x.end()}, 3.0, 1.0);
  model.maximize(sum(x));
  const auto lowered = [&] {
    return ConicForm(model, Integrality::enforced, {}, {power::Method::cutting_planes}).problem();
  };
  const Problem problem = lowered();
  REQUIRE(problem.num_cones() == 1);
  CHECK(as_p_norm(problem, problem.cones[0]).value().p() == 3.0);
  expect_optimum(model, std::pow(4.0, 2.0 / 3.0));

  model.add(model.variable(4) <= 0.0);
  CHECK(has_only_norms(lowered()));
}

TEST_CASE("a norm of many small power cones gains nothing from their tolerances") {
  constexpr int size = 400;
  Model model;
  const Variable x = model.add_variable(0.0);
  const Variable z = model.add_binary();
  const Variable t = model.add_variable();
  std::vector<Expression> entries;
  entries.reserve(size);
  for (int j = 0; j < size; ++j) entries.push_back(1e-5 * (j % 2 == 0 ? x : 3.0 * (1.0 - x)));
  add_as_power_cones(model, entries, 3.0, t);
  model.add(x <= z);
  model.minimize(1e4 * t + 0.01 * z);
  Solver solver(model);
  solver.set("power.method", "polyhedron");
  solver.set("lp.accuracy", 0.5);
  const double best = std::sqrt(27.0) / (1.0 + std::sqrt(27.0));
  testing::expect_optimum(solver, 0.1 * std::cbrt(size / 2.0 * (std::pow(best, 3) + std::pow(3 - 3 * best, 3))) + 0.01);
}

TEST_CASE("cutting planes settle a tall norm at a fine gap without the interior-point engine") {
  for (const int scenarios : {400, 1200}) {
    Solver solver(instances::higher_moment(scenarios, 1, {.assets = 20}));
    solver.set("gap", 1e-5);
    const Result result = solver.solve();
    CHECK(result.status == Status::optimal);
    CHECK(result.stats.ipm_solves == 0);
  }
}

TEST_CASE("presolve keeps a narrow column that a norm magnifies") {
  Model model;
  const Variable x = model.add_variable(0.0, 1e-13);
  const Variable t = model.add_variable();
  model.add(norm(std::vector<Expression>(6, 1e9 * x - 1e-4), 3.0) <= t);
  model.minimize(t);
  Solver solver(model);
  testing::expect_optimum(solver, 0.0);
}

TEST_CASE("a geometric mean under a budget is largest in proportion to its weights") {
  for (const std::vector<double>& weights : std::vector<std::vector<double>>{
           {1}, {1, 1}, {0.3, 0.7}, {1, 2, 4}, {3, 3, 1, 5, 1}, {1, std::numbers::sqrt2, std::numbers::e}}) {
    Model model;
    const std::vector<Variable> x = model.add_variables(static_cast<int>(weights.size()));
    const Variable y = model.add_variable();
    const Variable z = model.add_variable();
    model.add(sum(x) <= std::accumulate(weights.begin(), weights.end(), 0.0));
    model.add(power_cone({x.begin(), x.end()}, weights, {y, z}));
    model.maximize(3 * y - 4 * z);
    expect_optimum(model, 5.0 * power::geometric_mean(weights, weights));
  }
}

TEST_CASE("every method tells infeasible and unbounded problems") {
  for (const bool integer : {false, true}) {
    Model model;
    const std::vector<Variable> x = model.add_variables(2);
    const Variable t = model.add_variable();
    model.set_integer(x[0], integer);
    model.add(norm({x[0], x[1]}, 3.0) <= t);
    model.minimize(t - sum(x));
    for_each_method(model, [](Solver& solver) { CHECK(to_string(solver.solve().status) == "unbounded"); });
    model.add(sum(x) >= 2.0);
    model.add(t <= 1.25);  // the least norm is 1.26
    for_each_method(model, [](Solver& solver) { CHECK(to_string(solver.solve().status) == "infeasible"); });
  }
}

TEST_CASE("the dual of a norm has the dual norm") {
  Model model;
  const std::vector<Variable> x = model.add_variables(2);
  model.add(norm({x[0], x[1]}, 3.0) <= 1.0);
  model.minimize(x[0] + 2 * x[1]);
  const std::vector<double> dual = ContinuousSolver(model).solve().norm_duals.at(0);
  CHECK(dual[0] == doctest::Approx(p_norm(std::array{1.0, 2.0}, 1.5)));
  CHECK(dual[1] == doctest::Approx(1.0));
  CHECK(dual[2] == doctest::Approx(2.0));
}

TEST_CASE("the check of a point sees a negative head behind a large one") {
  Model model;
  const std::vector<Variable> x = model.add_variables(3);
  model.add(power_cone({x[0], x[1]}, {1, 3}, {x[2]}));
  CHECK(model.violation(std::array{16.0, 1.0, -2.0}).amount <= 1e-15);
  CHECK(model.violation(std::array{16.0, 1.0, -2.1}).kind == Violation::Kind::power_cone);
  CHECK(model.violation(std::array{1e9, -0.5, 0.0}).amount == doctest::Approx(0.5));
}

TEST_CASE("an order below 1, a weight that is not positive, and a method that the engine lacks are errors") {
  Model model;
  const Variable x = model.add_variable();
  CHECK_THROWS_WITH_AS(model.add(norm({x}, 0.5) <= 1.0), doctest::Contains("at least 1"), ModelError);
  CHECK_THROWS_AS(model.add(norm({x}, std::nan("")) <= 1.0), ModelError);
  CHECK_THROWS_WITH_AS(model.add(power_cone({x, x}, {1, 0}, {x})), doctest::Contains("positive"), ModelError);
  CHECK_THROWS_AS(model.add(power_cone({x, x}, {1}, {x})), ModelError);
  CHECK(model.extensions().empty());
  Solver solver(model);
  solver.set("engine", "ipm");
  solver.set("power.method", "tower");
  CHECK_THROWS_WITH_AS(solver.solve(), doctest::Contains("engine=lp"), OptionError);
}

}  // namespace
}  // namespace conecut
