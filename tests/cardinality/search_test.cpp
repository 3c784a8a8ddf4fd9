#include <bit>

#include "conecut/continuous.hpp"
#include "relaxations/cardinality/form.hpp"
#include "solver/pipeline.hpp"
#include "tests/cardinality/sparse_portfolio.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {
namespace {

/// By one conic solve for each choice of assets. Infinite if none is feasible.
double enumerated_optimum(const SparsePortfolio& portfolio, int slots) {
  Model model = portfolio.model;
  double best = infinity;
  for (unsigned chosen = 0; chosen < 1U << portfolio.switches.size(); ++chosen) {
    if (std::popcount(chosen) != slots) continue;
    for (std::size_t i = 0; i < portfolio.switches.size(); ++i) {
      const double value = (chosen >> i) & 1U;
      model.set_bounds(model.variable(portfolio.switches[i].index()), value, value);
    }
    const auto result = ContinuousSolver(model).solve();
    if (result.status == ContinuousStatus::optimal) best = std::min(best, model.objective(result.x));
  }
  return best;
}

// A good point from a heuristic would hide a bound that is too high.
Options without_heuristics() {
  Options options;
  options.set("heuristics", "off");
  options.set("gap", 1e-6);
  options.set("threads", 1);
  return options;
}

Result solve_by_general_engines(const Model& model) {
  Solver solver(model);
  solver.set("cardinality", "off");
  solver.set("gap", 1e-6);
  return solver.solve();
}

TEST_CASE("sparse portfolios agree with enumeration") {
  for (unsigned seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const int slots = 1 + static_cast<int>(seed % 7);
    const SparsePortfolio portfolio(9, slots, seed);
    REQUIRE(bcc::cardinality::fits(presolve::Structure(portfolio.model.problem())));
    const double optimum = enumerated_optimum(portfolio, slots);
    Solver solver(portfolio.model, without_heuristics());
    solver.set("presolve", seed % 5 == 0 ? "off" : "on");
    if (optimum == infinity) {
      CHECK(solver.solve().status == Status::infeasible);
    } else {
      expect_optimum(solver, optimum);
    }
  }
}

TEST_CASE("larger ones keep the optimum of the general engines, and seldom need a conic solve") {
  std::int64_t nodes = 0, conic_solves = 0;
  for (unsigned seed = 0; seed < 30; ++seed) {
    CAPTURE(seed);
    const SparsePortfolio portfolio(20, 2 + static_cast<int>(seed % 7), seed);
    const Result known = solve_by_general_engines(portfolio.model);
    if (known.status != Status::optimal) continue;
    Solver solver(portfolio.model, without_heuristics());
    solver.set_debug_solution(known.x);
    const Result result = expect_optimum(solver, *known.objective);
    nodes += result.nodes;
    conic_solves += result.stats.ipm_solves;
  }
  CHECK(conic_solves < 3 * 30 + nodes / 4);  // each takes one for its root, and one for each incumbent
}

TEST_CASE("a sparse portfolio survives faults, threads and a checkpoint") {
  const SparsePortfolio portfolio(30, 6, 12);
  const double optimum = solve_by_general_engines(portfolio.model).objective.value();

  Task task{portfolio.model, without_heuristics()};
  const auto fault = [calls = std::make_shared<int>()] { return ++*calls % 50 == 0; };
  std::atomic<bool> stop = false;
  CHECK(solve_task(task, stop, fault).objective.value() == doctest::Approx(optimum).epsilon(1e-5));

  const Scratch scratch;
  Solver first(portfolio.model, without_heuristics());
  first.set("node_limit", 5);
  first.set_checkpoint(scratch.path("state"));
  REQUIRE(first.solve().status == Status::node_limit);
  Solver second(portfolio.model);
  second.set("threads", 3);
  second.resume(scratch.path("state"));
  expect_optimum(second, optimum);
}

/// Best-subset least squares with an intercept, which takes up all of `level`.
Model subset_regression(unsigned seed, double level, bool names_residuals) {
  std::mt19937 generator(seed);
  std::uniform_real_distribution uniform(-1.0, 1.0);
  Model model;
  const std::vector<Variable> weights = model.add_variables(10, 0.0);
  Expression count;
  for (const Variable weight : weights) {
    const Variable is_used = model.add_binary();
    model.add(weight <= 5 * is_used);
    count += is_used;
  }
  model.add(count <= 3);
  const Variable intercept = model.add_variable(), error = model.add_variable();
  std::vector<Expression> residuals(14);
  for (Expression& residual : residuals) {
    residual = intercept - level - uniform(generator);
    for (const Variable weight : weights) residual += uniform(generator) * weight;
    if (!names_residuals) continue;
    const Variable name = model.add_variable();
    model.add(name == residual);
    residual = name;
  }
  model.add(norm(residuals) <= error);
  model.minimize(error);
  return model;
}

TEST_CASE("a regression keeps its optimum when large terms cancel, and when the residuals are columns") {
  for (unsigned seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    const double optimum = solve_by_general_engines(subset_regression(seed, 0.0, false)).objective.value();
    for (const bool names_residuals : {false, true}) {
      Solver solver(subset_regression(seed, names_residuals ? 0.0 : 1e6, names_residuals));
      solver.set("presolve", "off");
      CHECK(solver.solve().objective.value() == doctest::Approx(optimum).epsilon(1e-4));
    }
  }
}

TEST_CASE("the engine takes a problem with a count or with prices, unless rows outnumber its switches") {
  const SparsePortfolio portfolio(6, 2, 1);
  const auto fits_after = [&](auto change) {
    Model model = portfolio.model;
    change(model, model.variable(portfolio.weights[0].index()), model.variable(portfolio.switches[0].index()));
    return bcc::cardinality::fits(presolve::Structure(model.problem()));
  };
  CHECK(fits_after([](Model& model, Variable, Variable z) { model.set_cost(z, 1.0); }));
  CHECK(fits_after([](Model& model, Variable x, Variable z) { model.add(x >= 0.1 * z); }));
  CHECK(fits_after([](Model& model, Variable x, Variable z) { model.add(x + z >= 0.1); }));
  CHECK_FALSE(fits_after([](Model& model, Variable, Variable) { model.set_row_bounds(7, -infinity, infinity); }));
  CHECK_FALSE(fits_after([](Model& model, Variable x, Variable) {
    for (int k = 0; k < 30; ++k) model.add(x + k * model.variable(2) + model.variable(4) <= 1 + k);
  }));
}

}  // namespace
}  // namespace conecut::testing
