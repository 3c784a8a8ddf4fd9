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

TEST_CASE("a big M that a switch cancels earns no tolerance") {
  for (const double big : {1e6, 1e9}) {
    Model model;
    const Variable x = model.add_variable(0), n = model.add_integer(0, 5), t = model.add_variable();
    const Variable off = model.add_binary();
    model.add(x <= big * (1 - off));
    model.add(n <= big * (1 - off));
    model.add(norm({x - 3, n - 4}) <= t);
    model.minimize(t - 6 * off);
    CHECK(model.violation(std::vector{3.0, 0.0, 4.0, 1.0}).amount > 1e-3);
    CHECK(model.violation(std::vector{0.0, 4.0, 3.0, 1.0}).amount > 1e-3);
    expect_optimum(model, -1);
  }
}

TEST_CASE("a constraint holds in any units") {
  for (const double unit : {1e-6, 1e6}) {
    for (const double factor : {1e-6, 1e6}) {
      CAPTURE(unit);
      CAPTURE(factor);
      Model model;
      const Variable n = model.add_integer(0, 9);
      const Expression x = unit * model.add_variable(0), square = unit * model.add_variable();
      model.add(factor * (n + x) <= factor * 3.9);
      model.add(rotated_cone(factor * square, 0.5, {std::sqrt(factor) * (x - 2)}));
      model.minimize(square - 3 * n);
      expect_optimum(model, 1.21 - 9);
    }
  }
}

TEST_CASE("a ray is seen beside costs that are far larger") {
  Model model;
  const Variable n = model.add_integer(0, 2), x = model.add_variable(0), square = model.add_variable();
  const Variable t = model.add_variable();
  model.add(x <= 4 * n);
  model.add(rotated_cone(square, 0.5, {x - 1.6}));
  model.add(norm({3 * n - 2.7, n + 2.2}) <= t);
  model.minimize(5e7 * n + 2e7 * square - t);
  for_each_setting(model, [](Solver& solver) {
    const Result result = solver.solve();
    CHECK(result.status != Status::optimal);
    CHECK(result.bound == -infinity);
  });
}

TEST_CASE("a row that misses every integer point by a little is infeasible") {
  Model model;
  const Variable a = model.add_integer(), b = model.add_integer();
  model.add(norm({a, b}) <= 5);
  model.add(3 * a + 4 * b >= 25);
  model.minimize(a + 1e9);
  expect_optimum(model, 3 + 1e9);
  model.set_row_bounds(0, 25.0005, infinity);
  expect_status(model, Status::infeasible);
}

TEST_CASE("the log warns of extreme ranges, and the result has its violation") {
  Model model;
  const Variable x = model.add_variable(0, 1), on = model.add_binary();
  model.add(x <= 1e10 * on);
  model.maximize(x - 0.5 * on);
  Solver solver(model);
  std::string log;
  solver.set_log([&log](std::string_view line) { log += line; });
  const Result result = expect_optimum(solver, 0.5);
  CHECK(log.find("Warning: the coefficients range from 1e+00 to 1e+10") != std::string::npos);
  CHECK(result.stats.violation == model.violation(result.x).amount);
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

TEST_CASE("a big M that is written as a tiny coefficient still switches its column off") {
  for (const double tiny : {1e-4, 2e-6, 1e-7, 1e-9}) {
    CAPTURE(tiny);
    Model model;
    const Variable on = model.add_integer(-2, -1), y = model.add_variable(2), miss = model.add_variable();
    model.add(tiny * (y - 2) <= 5 * (on + 2));
    model.add(norm({y - 2.5}) <= miss);
    model.minimize(miss + on);
    expect_optimum(model, -1.5);
  }
}

TEST_CASE("a coefficient that is rounding noise does not decide its binary") {
  Model model;
  const Variable x = model.add_variable(-2, 2), y = model.add_variable(0, 3), w = model.add_variable(-2, 4);
  const Variable n = model.add_binary(), a = model.add_binary(), b = model.add_binary();
  model.add(x + y + n == 1);
  model.add(x + 2 * n >= 2);
  model.add(x <= 0.0078125 * a);
  model.add(x >= -4e-14 * a);
  model.add(w >= -2 * b);
  model.add(a + b <= 1);
  model.minimize(4 * w - x - 2 * y - 4 * n);
  expect_optimum(model, -12);
}

TEST_CASE("integers with a far upper bound alone leave small sides as they are") {
  Model model;
  const Variable a = model.add_integer(-infinity, 1e8), b = model.add_integer(-infinity, 1e8),
                 y = model.add_variable(0);
  model.add(1000 * a - 1000 * b + y <= 0.01);
  model.add(1000 * b - 1000 * a + 3 * y <= 0.015);
  model.add(a + b + y >= 0);
  model.maximize(100 * y - 0.001 * a - 0.001 * b);
  Solver solver(model);
  expect_optimum(solver, 0.5);
}

TEST_CASE("a ray with a tiny cost beside huge ones is found") {
  Model model;
  const Variable n = model.add_integer(0, 3), price = model.add_variable(), free = model.add_variable();
  model.add(norm({n - 1.4, 1.0}) <= price);
  model.add(norm({n + 1, 2.0}) <= free);
  model.minimize(1e9 * price - 1e-4 * free);
  expect_status(model, Status::unbounded);
}

TEST_CASE("a model without variables has its constant as its optimum") {
  Model model;
  model.maximize(7);
  expect_optimum(model, 7);
}

}  // namespace
}  // namespace conecut::testing
