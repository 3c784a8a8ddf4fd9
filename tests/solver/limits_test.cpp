#include <string>

#include "tests/support/ball_model.hpp"
#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("a node limit ends the search with a valid bound") {
  Solver solver(BallModel().model);
  solver.set("node_limit", 1);
  solver.set("branching", "index");
  solver.set("cuts", "off");
  const Result result = solver.solve();
  CHECK(result.status == Status::node_limit);
  CHECK(result.nodes == 1);
  CHECK(result.bound >= BallModel::optimum);
  CHECK(result.stats.root_bound == result.bound);
}

TEST_CASE("a time limit of zero proves nothing") {
  for (const char* relax : {"on", "off"}) {
    Solver solver(BallModel().model);
    solver.set("time_limit", 0);
    solver.set("relax", relax);
    const Result result = solver.solve();
    CHECK(result.status == Status::time_limit);
    CHECK(result.bound >= BallModel::optimum);
  }
}

TEST_CASE("a stop request ends one solve only") {
  Solver solver(BallModel().model);
  solver.request_stop();
  CHECK(solver.solve().status == Status::interrupted);
  expect_optimum(solver, BallModel::optimum);
}

TEST_CASE("a start becomes the incumbent, with its continuous values repaired") {
  Model model;
  const Variable a = model.add_integer(0, 5), b = model.add_integer(0, 5), t = model.add_variable();
  model.add(norm({a, b}) <= t);
  model.add(2 * a + 3 * b >= 7);
  model.minimize(t);
  Solver solver(model);
  solver.set("node_limit", 0);
  solver.set("presolve", "off");

  solver.set_start({3, 4, 6});
  CHECK(solver.solve().objective == 6);
  solver.reset();
  solver.set_start({3, 4, 0});
  CHECK(solver.solve().objective.value_or(0) == doctest::Approx(5));
  solver.reset();
  solver.set_start({0, 0, 0});
  CHECK(solver.model().violation(solver.solve().x).amount <= 1e-6);
  CHECK_THROWS_AS(solver.set_start({1, 2}), ModelError);
}

TEST_CASE("a partial start is completed, and an infeasible one is repaired with the least change") {
  const double open = std::nan("");
  Solver solver(BallModel().model);
  solver.set("node_limit", 0);
  solver.set_start({4, open, open, open, open, open});
  const Result completed = solver.solve();
  REQUIRE(completed.objective == 8);  // 16 leaves room for four ones
  CHECK(completed.x[0] == 4);

  solver.reset();
  solver.set("engine", "iterative");
  solver.set_start({4, open, open, open, open, open});
  CHECK(solver.solve().objective == 8);

  solver.reset();
  solver.set_start({4, 3, 0, 0, 0, 0});
  CHECK(solver.solve().objective == 6);  // (3, 3) or (4, 2)
}

TEST_CASE("the same seed gives the same tree") {
  Solver solver(BallModel().model);
  solver.set("branching", "random");
  solver.set("seed", 7);
  const Result first = solver.solve();
  const Result second = solver.solve();
  CHECK(first.nodes == second.nodes);
  CHECK(first.stats.ipm_iterations == second.stats.ipm_iterations);
  CHECK(first.x == second.x);
}

TEST_CASE("the log has the sizes, the progress and the outcome") {
  Solver solver(BallModel().model);
  std::string log;
  solver.set_log([&log](std::string_view line) { log += line; });
  solver.solve();
  for (const char* part : {"6 variables (6 integer)", "Presolved", "Incumbent", "optimal", "relaxations"}) {
    CHECK(log.find(part) != std::string::npos);
  }
}

}  // namespace
}  // namespace conecut::testing
