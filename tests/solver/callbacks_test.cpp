#include <algorithm>
#include <set>
#include <stdexcept>
#include <thread>

#include "tests/support/ball_model.hpp"
#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

Solver plain_ball_solver() {
  Solver solver(BallModel().model);
  for (const char* group : {"cuts", "heuristics"}) solver.set(group, "off");
  return solver;
}

TEST_CASE("callbacks see each node, and each incumbent as a feasible improvement") {
  Solver solver = plain_ball_solver();
  std::vector<double> objectives;
  std::int64_t nodes = 0;
  solver.on_incumbent([&](const Event& event) {
    CHECK(solver.model().violation(event.x).amount <= 1e-6);
    CHECK(event.objective == solver.model().objective(event.x));
    objectives.push_back(*event.objective);
  });
  solver.on_progress([&](const Event& event) {
    CHECK(event.bound >= BallModel::optimum);
    if (!event.node) return;
    CHECK(event.nodes == ++nodes);
    CHECK(event.node->parent < event.nodes);
  });
  CHECK(expect_optimum(solver, BallModel::optimum).nodes == nodes);
  REQUIRE(!objectives.empty());
  CHECK(std::ranges::adjacent_find(objectives, std::greater_equal()) == objectives.end());
  CHECK(objectives.back() == BallModel::optimum);
}

TEST_CASE("a stopping condition keeps what the solve has found") {
  Solver solver = plain_ball_solver();
  solver.stop_when([](const Event& event) { return event.nodes >= 2; });
  const Result result = solver.solve();
  CHECK(result.status == Status::interrupted);
  CHECK(result.nodes == 2);
  CHECK(result.bound >= BallModel::optimum);
  CHECK(result.bound < 11.1);
}

TEST_CASE("another thread can stop a solve") {
  Solver solver = plain_ball_solver();
  solver.on_progress([&](const Event&) { std::thread([&] { solver.request_stop(); }).join(); });
  CHECK(solver.solve().status == Status::interrupted);
}

TEST_CASE("what a callback throws reaches the caller, and the solver can go on") {
  Solver solver = plain_ball_solver();
  solver.on_incumbent([](const Event&) { throw std::domain_error("mine"); });
  CHECK_THROWS_AS(solver.solve(), std::domain_error);
  solver.on_incumbent({});
  expect_optimum(solver, BallModel::optimum);
}

TEST_CASE("the pool holds different feasible points, best first") {
  Solver solver(BallModel().model);
  solver.set("pool_size", 3);
  solver.set_start({0, 0, 0, 0, 0, 1});
  const Result result = expect_optimum(solver, BallModel::optimum);
  REQUIRE(result.pool.size() >= 2);
  CHECK(result.pool.size() <= 3);
  CHECK(result.pool.front().x == result.x);
  CHECK(std::ranges::is_sorted(result.pool, std::greater(), &Solution::objective));
  std::set<std::vector<double>> points;
  for (const auto& [objective, x] : result.pool) {
    CHECK(solver.model().violation(x).amount <= 1e-6);
    CHECK(solver.model().objective(x) == objective);
    CHECK(points.insert(x).second);
  }
}

}  // namespace
}  // namespace conecut::testing
