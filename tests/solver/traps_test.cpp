// Models on which a careless search gives a wrong answer.

#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("an almost-zero switch under a big-M row is branched on") {
  for (const double price : {3.0, 20.0}) {
    Model model;
    const Variable x = model.add_variable(0), y = model.add_variable(0), t = model.add_variable();
    const Variable on = model.add_binary();
    model.add(x + y <= 1e8 * on);
    model.add(norm({x - 5, y - 12}) <= t);
    model.minimize(price * on + t);
    expect_optimum(model, std::min(price, 13.0));
  }
}

TEST_CASE("an unbounded relaxation without an integer point is infeasible") {
  Model model;
  const Variable a = model.add_integer(-4, 4), b = model.add_integer(-4, 4), t = model.add_variable();
  model.add(norm({a - b - 0.5, a + b}) <= 0.4);
  model.add(norm({a, b}) <= t);
  model.maximize(t);
  expect_status(model, Status::infeasible);
}

TEST_CASE("a feasible point and a continuous ray prove unboundedness") {
  Model model;
  const Variable a = model.add_integer(0, 9), b = model.add_integer(0, 9), t = model.add_variable();
  model.add(3 * a + 5 * b == 19);
  model.add(norm({a, b}) <= t);
  model.maximize(t);
  expect_status(model, Status::unbounded);
}

TEST_CASE("a feasible point and a ray in whole numbers prove unboundedness") {
  Model model;
  const Variable a = model.add_integer(0), b = model.add_integer(0);
  model.add(norm({2 * a - 3 * b - 1}) <= 0.5);
  model.maximize(a + b);
  expect_status(model, Status::unbounded);
}

TEST_CASE("an irrational ray does not prove unboundedness") {
  Model model;
  const Variable a = model.add_integer(0), b = model.add_integer(0);
  model.add(a == std::sqrt(2.0) * b);
  model.maximize(a);
  Solver solver(model);
  solver.set("node_limit", 30);
  CHECK(solver.solve().status != Status::unbounded);
}

TEST_CASE("a node whose cone is a single ray is settled") {
  Model model;
  const Variable x = model.add_variable(0, 4), y = model.add_variable(), on = model.add_binary();
  model.add(norm({x, y}) <= x + on);
  model.minimize(4 * on - y + 1);  // switching on allows y = 3
  Solver solver(model);
  solver.set("gap", 1e-6);
  expect_optimum(solver, 1.0);
}

TEST_CASE("a node that collapses a cone gains nothing from the tolerance") {
  Model model;
  const Variable x = model.add_variable(), s = model.add_variable(0, 50), on = model.add_binary();
  model.add(rotated_cone(s, on, {x}));
  model.minimize(11 * on - x + 2);  // switching on gains only 10
  expect_optimum(model, 2);
}

TEST_CASE("integer bounds are rounded inwards") {
  Model model;
  const Variable n = model.add_integer(1.2, 3.9);
  model.maximize(n);
  expect_optimum(model, 3);
  model.set_bounds(n, 1.2, 1.9);
  expect_status(model, Status::infeasible);
}

TEST_CASE("an optimum of zero is proved") {
  Model model;
  const Variable a = model.add_integer(-9, 9), b = model.add_integer(-9, 9), t = model.add_variable();
  model.add(norm({7 * a + 5 * b - 1}) <= t);
  model.minimize(t);
  expect_optimum(model, 0);
}

TEST_CASE("continuous models get each of the three answers") {
  Model model;
  const Variable x = model.add_variable(), y = model.add_variable(), radius = model.add_variable(0, 2);
  model.add(norm({x, y}) <= radius);
  model.maximize(3 * x + 4 * y);
  expect_optimum(model, 10);

  Model open = model;
  open.set_bounds(radius, 0, infinity);
  expect_status(open, Status::unbounded);

  model.add(3 * x + 4 * y >= 10.001);
  expect_status(model, Status::infeasible);
}

TEST_CASE("a model without variables has its constant as its optimum") {
  Model model;
  model.maximize(7);
  expect_optimum(model, 7);
}

}  // namespace
}  // namespace conecut::testing
