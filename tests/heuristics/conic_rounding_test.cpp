#include <numbers>

#include "heuristics/conic_rounding/problems.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/random_model.hpp"

// The examples are those of chapter 4 of Çay's thesis, which prints three decimals.

namespace conecut::testing {
namespace {

using heuristics::conic_rounding::FramePool;
using heuristics::conic_rounding::inner_problem;
using heuristics::conic_rounding::outer_problem;
using heuristics::conic_rounding::penalty_problem;

const std::vector<std::string> rounding_modes{"hybrid", "primal", "dual", "primal_dual"};

void expect_prefix(std::span<const double> actual, const std::vector<double>& printed) {
  REQUIRE(actual.size() >= printed.size());
  for (std::size_t i = 0; i < printed.size(); ++i) {
    CAPTURE(actual[i]);
    CHECK(std::abs(actual[i] - printed[i]) <= 2e-3);
  }
}

std::vector<double> continuous_optimum(const Problem& problem) { return ipm::Engine().solve(problem).x; }

/// Empty when there is no point.
std::vector<double> integer_optimum(const Problem& problem) {
  Solver solver{Model(problem)};
  solver.set("gap", 1e-7);
  return solver.solve().x;
}

std::vector<double> fixed_and_relaxed(Problem problem, std::span<const double> x) {
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.integer[j]) problem.lower[j] = problem.upper[j] = std::round(x[j]);
  }
  return continuous_optimum(problem);
}

Solver rounding_alone(const Model& model, const std::string& mode) {
  Solver solver(model);
  for (const char* part : {"presolve", "cuts", "heuristics"}) solver.set(part, "off");
  solver.set("heuristics.conic_rounding", "on");
  solver.set("heuristics.conic_rounding.mode", mode);
  solver.set("branching", "most_fractional");
  solver.set("engine", "ipm");
  solver.set("node_limit", 1);
  return solver;
}

Model primal_example() {
  Model model;
  const Variable x1 = model.add_integer(), x2 = model.add_integer(), x3 = model.add_variable();
  model.add(10 * x1 + x2 == 19);
  model.add(norm({x2, x3}) <= x1);
  model.minimize(2 * x1 + x2 - 2 * x3);
  return model;
}

Model dual_example() {
  Model model;
  const Variable x1 = model.add_integer(3, 3), x2 = model.add_variable(-infinity, 3);
  const Variable x3 = model.add_integer(-infinity, 3);
  model.add(norm({x2, x3}) <= x1);
  model.minimize(-15 * x2 - 8 * x3);
  return model;
}

TEST_CASE("the primal example takes the printed steps") {
  const Problem problem = primal_example().problem();
  FramePool pool(problem);
  const std::vector<double> relaxed = continuous_optimum(problem);
  expect_prefix(relaxed, {1.991, -0.907, 1.772});
  pool.add(relaxed);
  expect_prefix(pool.of(0)[0].plus, {0.5, -0.228, 0.445});
  expect_prefix(pool.of(0)[0].minus, {0.5, 0.228, -0.445});
  CHECK(integer_optimum(inner_problem(pool)).empty());

  const std::vector<double> penalised = continuous_optimum(penalty_problem(pool, 0.5));
  expect_prefix(penalised, {1.745, 1.553, 0.795});
  pool.add(penalised);
  expect_prefix(pool.of(0)[1].plus, {0.5, 0.445, 0.228});

  const std::vector<double> rounded = integer_optimum(inner_problem(pool));
  expect_prefix(rounded, {2, -1, 1.506});
  const std::vector<double> improved = fixed_and_relaxed(problem, rounded);
  expect_prefix(improved, {2, -1, std::numbers::sqrt3});
  pool.add(improved);
  expect_prefix(pool.of(0)[2].plus, {0.5, -0.25, 0.433});
  expect_prefix(integer_optimum(inner_problem(pool)), {2, -1, std::numbers::sqrt3});
}

TEST_CASE("the dual example reaches the printed optimum through rising bounds") {
  const Problem problem = dual_example().problem();
  FramePool pool(problem);
  const std::vector<double> relaxed = continuous_optimum(problem);
  expect_prefix(relaxed, {3, 2.647, 1.412});
  pool.add(relaxed);
  expect_prefix(pool.of(0)[0].plus, {0.5, 15.0 / 34, 8.0 / 34});  // the printed frame is not this point's

  // The first tangent is parallel to the objective, so the first rounds have ties. These are the printed choices.
  CHECK(problem.objective(integer_optimum(outer_problem(pool))) == doctest::Approx(-51));
  for (const std::vector<double>& tie : {std::vector{3.0, 1.8, 3.0}, std::vector{3.0, 7.0 / 3, 2.0}}) {
    pool.add(tie);
    pool.add(fixed_and_relaxed(problem, tie));
  }
  expect_prefix(pool.of(0)[1].plus, {0.5, 0.257, 0.429});
  expect_prefix(pool.of(0)[3].plus, {0.5, 0.379, 0.325});
  expect_prefix(pool.of(0)[4].plus, {0.5, 0.372, 0.333});

  const std::vector<double> third = integer_optimum(outer_problem(pool));
  expect_prefix(third, {3, 2.867, 1});
  pool.add(third);
  pool.add(fixed_and_relaxed(problem, third));
  expect_prefix(integer_optimum(outer_problem(pool)), {3, 2.828, 1});

  Solver solver = rounding_alone(dual_example(), "dual");
  CHECK(expect_optimum(solver, -8 - 30 * std::numbers::sqrt2).nodes == 1);
}

TEST_CASE("the quadratic example takes the printed steps") {
  Model model;
  const Variable x1 = model.add_integer(0), x2 = model.add_integer(0);
  model.minimize(-x1 - x2);
  Model conic = model;
  model.add(x1 * x1 + 3 * x2 * x2 - x1 * x2 - 2 * x2 <= 10);
  const Variable y1 = conic.variable(0), y2 = conic.variable(1);
  conic.add(norm({0.98277 * y1 - 0.18485 * y2 - 0.11147, -0.18485 * y1 + 1.72216 * y2 - 0.59263}) <= 3.21926);

  const Problem& problem = conic.problem();
  FramePool pool(problem);
  const std::vector<double> relaxed = continuous_optimum(problem);
  expect_prefix(relaxed, {3.220, 1.666});
  pool.add(relaxed);
  expect_prefix(pool.of(0)[0].plus, {0.5, 0.426, 0.261});
  CHECK(integer_optimum(inner_problem(pool)).empty());
  pool.add(continuous_optimum(penalty_problem(pool, 0.25)));
  expect_prefix(pool.of(0)[1].plus, {0.5, 0.261, -0.426});
  expect_prefix(integer_optimum(inner_problem(pool)), {2, 1});

  // (3, 1) and (2, 2) are feasible, and the relaxation's 4.886 rules out 5.
  Solver solver = rounding_alone(model, "hybrid");
  expect_optimum(solver, -4);
}

TEST_CASE("a convex quadratic objective is rounded to the nearest lattice point") {
  Model model;
  const Variable x = model.add_integer(-50, 50), y = model.add_integer(-50, 50);
  model.minimize((x - 20.3) * (x - 20.3) + 2 * (y + 7.6) * (y + 7.6) + 5);
  for (const std::string mode : {"hybrid", "dual", "primal_dual"}) {
    CAPTURE(mode);
    Solver solver = rounding_alone(model, mode);
    const Result result = solver.solve();
    REQUIRE(result.objective.has_value());
    CHECK(*result.objective == doctest::Approx(0.09 + 2 * 0.16 + 5));
  }
}

TEST_CASE("disaggregation keeps the optimum of a long cone, and tightens the bound") {
  Model model;
  std::vector<Expression> entries;
  Expression sum;
  for (int i = 0; i < 6; ++i) sum += entries.emplace_back(model.add_integer(-3, 3));
  model.add(norm(entries) <= 3.1);  // the best is five ones and a two
  model.maximize(sum);
  FramePool pool(model.problem());
  std::vector<double> point{2, 1, 1, 1, 1, 1};
  pool.add(point);
  Problem outer = outer_problem(pool);
  const double plain = outer.objective(integer_optimum(outer));
  heuristics::conic_rounding::disaggregate(pool, outer, point);
  CHECK(Model(outer).violation(point).amount <= 1e-9);
  CHECK(outer.objective(integer_optimum(outer)) == doctest::Approx(-7));
  CHECK(plain < -8);
}

TEST_CASE("every mode of conic rounding keeps the enumerated optimum, at the root and in the tree") {
  for (const std::string& mode : rounding_modes) {
    std::int64_t found = 0;
    for (unsigned seed = 0; seed < 80; ++seed) {
      CAPTURE(mode);
      CAPTURE(seed);
      const RandomModel known = random_model(seed);
      Solver solver = rounding_alone(known.model, mode);
      solver.set("node_limit", infinity);
      solver.set("engine", seed % 2 == 0 ? "ipm" : "lp");
      solver.set("heuristics.conic_rounding.rounds", seed % 3 == 0 ? 10 : 2);
      if (known.optimum) {
        found += expect_optimum(solver, *known.optimum).stats.plugins["conic_rounding"].found;
      } else {
        CHECK(to_string(solver.solve().status) == "infeasible");
      }
    }
    CHECK(found > 0);
  }
}

}  // namespace
}  // namespace conecut::testing
