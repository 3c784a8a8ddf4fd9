#include "tests/support/ball_model.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/random_model.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("a tighter model that keeps its optimum needs no search") {
  const BallModel ball;
  Solver solver(ball.model);
  expect_optimum(solver, BallModel::optimum);
  solver.model().add(sum(ball.n) >= 3);
  CHECK(expect_optimum(solver, BallModel::optimum).nodes == 0);
}

TEST_CASE("no change of a model is misled by the solve before it") {
  const BallModel ball;
  Solver solver(ball.model);
  expect_optimum(solver, 10);
  solver.model().set_cone_offset(0, 0, std::sqrt(24.5));
  expect_optimum(solver, 12);
  const int row = solver.model().add(sum(ball.n) <= 7);
  expect_optimum(solver, 7);
  solver.model().set_row_bounds(row, 13, infinity);
  CHECK(solver.solve().status == Status::infeasible);
  solver.model().set_row_bounds(row, -infinity, 9.5);
  expect_optimum(solver, 9);
  solver.set("relax", "on");
  expect_optimum(solver, 9.5);
  solver.set("relax", "off");
  expect_optimum(solver, 9);
  solver.model().set_integer(ball.n[0], false);
  expect_optimum(solver, 9.5);
  solver.model().set_cost(solver.model().add_binary(), 2);
  expect_optimum(solver, 11.5);
  solver.model().minimize(sum(ball.n));
  expect_optimum(solver, 0);
}

TEST_CASE("a bound that rests on lazy constraints goes with them") {
  const BallModel ball;
  Solver solver(ball.model);
  solver.set_lazy_constraints([&](std::span<const double>) { return std::vector{sum(ball.n) <= 4}; });
  expect_optimum(solver, 4);
  solver.model().add(sum(ball.n) >= 1);
  solver.set_lazy_constraints({});
  expect_optimum(solver, 10);
  solver.model().add(sum(ball.n) >= 2);
  solver.set_lazy_constraints([&](std::span<const double>) { return std::vector{sum(ball.n) <= 5}; });
  expect_optimum(solver, 5);
}

TEST_CASE("a solve after a restricted one finds the optimum of the whole") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    const RandomModel known = random_model(seed);
    if (!known.optimum) continue;
    Solver solver(known.model);
    const double lower = known.model.problem().lower[0];
    solver.model().set_bounds(known.model.variable(0), lower, lower);
    solver.solve();
    solver.model() = known.model;
    expect_optimum(solver, *known.optimum);
  }
}

}  // namespace
}  // namespace conecut::testing
