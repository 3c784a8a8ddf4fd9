// Models whose numbers lie so far apart that a tolerance could hide the answer.

#include <algorithm>
#include <cmath>

#include "conecut/files.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("a tiny cost over a long way counts") {
  for (const bool is_whole : {true, false}) {
    CAPTURE(is_whole);
    Model model;
    const Variable x = model.add_variable(0), u = model.add_variable(0), t = model.add_variable();
    const Variable n = model.add_variable(1, 3);
    model.set_integer(n, is_whole);
    model.add(x <= u);
    model.add(u - (1 - 0x1p-20) * x <= 0x1p13);  // so x ends at 2^33
    model.add(norm({n - 0.7, 0.4}) <= t);
    model.minimize(t + n - 0x1p-33 * x);
    expect_optimum(model, 0.5);
  }
}

TEST_CASE("a huge penalty does not hide the other costs") {
  for (const double penalty : {1e9, 1e12, 1e15}) {
    CAPTURE(penalty);
    Model model;
    const Variable a = model.add_integer(0), b = model.add_integer(0), slack = model.add_variable(0);
    model.add(4 * a + 7 * b + slack >= 17);
    model.minimize(5 * a + 8 * b + penalty * slack);
    expect_optimum(model, 21);  // at (1, 2); the others that cover 17 cost 23, 24 and 25
  }
}

TEST_CASE("huge bounds that do not bind change nothing, and those that do are kept") {
  for (const double huge : {1e10, 1e15}) {
    CAPTURE(huge);
    Model model;
    const Variable n = model.add_integer(-huge, huge), y = model.add_variable(-huge, huge);
    model.minimize((n - 2.3) * (n - 2.3) + (y - n) * (y - n));
    expect_optimum(model, 0.09);
    model.maximize(y + 0.0 * n);
    expect_optimum(model, huge);
  }
}

TEST_CASE("a model is unbounded along a curve") {
  for (const bool is_whole : {true, false}) {
    CAPTURE(is_whole);
    Model model;
    const Variable square = model.add_variable(), root = model.add_variable();
    model.set_integer(square, is_whole);
    model.add(rotated_cone(square, 0.5, {root}));
    model.maximize(root);
    expect_status(model, Status::unbounded);
    model.set_bounds(square, 0, 1e4);
    expect_optimum(model, 100);
  }
}

TEST_CASE("a row of integers is not broken by whole units") {
  for (const double big : {1e8, 1e12}) {
    CAPTURE(big);
    Model model;
    const Variable on = model.add_binary(), n = model.add_integer(0, 4);
    model.add(big * on + n <= big - 1);
    model.maximize(10 * on + n);
    expect_optimum(model, 4);
  }
}

TEST_CASE("a reciprocal written as a norm gains nothing from the tolerance") {
  for (const double cap : {3e4, infinity}) {
    CAPTURE(cap);
    Model model;
    const Variable n = model.add_integer(-infinity, cap), t = model.add_variable();
    model.add(norm({n - t, Expression(2)}) <= n + t);
    model.minimize(2.5e9 * t + n);
    const double best = std::min(cap, 5e4), optimum = 2.5e9 / best + best;
    for_each_setting(model, [&](Solver& solver) {
      const double found = expect_optimum(solver, optimum).x[n.index()];
      CHECK(2.5e9 / found + found <= (1 + 1e-4) * optimum);
    });
  }
}

TEST_CASE("a far optimum on a parabola is not taken for a ray") {
  Model model;
  const Variable y = model.add_variable(), root = model.add_variable(), n = model.add_integer(0, 3);
  const Variable sum = model.add_variable(), difference = model.add_variable();
  model.add(sum == y + 0.5);
  model.add(difference == y - 0.5);
  model.add(norm({difference, std::sqrt(2.0) * root}) <= sum);
  model.minimize(0.06 * y - 1e4 * root + 4e8 * n);
  for_each_setting(model, [](Solver& solver) {
    const Result result = solver.solve();
    CHECK(result.status != Status::unbounded);
    CHECK(result.bound <= -1e8 / 0.24 * (1 - 1e-6));
  });
}

TEST_CASE("small coefficients keep their meaning beside a huge one") {
  Model model;
  const Variable a = model.add_integer(-1, 1), b = model.add_integer(-4, -3), c = model.add_integer(-1, 0);
  model.add(3 * a + 2 * c >= 0);
  model.add(3 * a - 2 * b - 3 * c >= 8);
  model.add(3 * a - 2 * b - 3 * c <= 9);
  model.add(-3 * a + 79432823472.0 * b + 2 * c <= -3 * 79432823472.0 - 2);
  model.minimize(a + b + c);
  expect_optimum(model, -4);  // at (0, -4, 0); the only other point is (1, -3, 0)
  model.set_bounds(b, -3, -3);
  expect_optimum(model, -2);
}

TEST_CASE("coefficients that presolve tightens and then cancels cost no penalty") {
  Model model;
  const Variable a = model.add_integer(-2, -1), b = model.add_integer(), slack = model.add_variable(0);
  const Variable c = model.add_integer(1, 3);
  model.add(-4 * b - 0.25118864315095796 * slack - 2 * c <= 3.500000000000004);
  model.add(-a + 3 * b + 3 * c >= 3.999999999999998);
  model.add(-a + 3 * b + 3 * c <= 4.74);
  model.add(norm({b + 2.5}) <= 1.75);
  model.minimize(a + 4 * b + 1.6e9 * slack + 10);
  expect_optimum(model, 1);  // at (-1, -2, 0, 3); the only other whole point is (-1, -1, 0, 2)
}

TEST_CASE("a row without terms that misses its side by the tolerance has no point") {
  Model model;
  model.add(Expression() == 1e-6);
  model.minimize(model.add_integer(0, 3));
  expect_status(model, Status::infeasible);
}

TEST_CASE("a constant cone that just holds survives a file") {
  const double x = 3e6 + 0.1, y = 1e6 + 0.7;
  for (const double head : {std::hypot(x, y), std::nextafter(std::hypot(x, y), 0.0)}) {
    Model model;
    model.add(ConeConstraint{ConeKind::quadratic, {Expression(head), Expression(x), Expression(y)}});
    model.minimize(model.add_integer(1, 3));
    expect_optimum(model, 1);
    const Scratch scratch;
    write_model(model, scratch.path("m.lp"));
    expect_optimum(read_model(scratch.path("m.lp")), 1);
  }
}

TEST_CASE("a nearly flat tangent of a reciprocal gives no bound from its far end") {
  for (const double best : {158.0, 501.0, 1995.0}) {
    CAPTURE(best);
    Model model;
    const Variable n = model.add_integer(), t = model.add_variable();
    model.add(norm({n - t, Expression(2)}) <= n + t);
    model.minimize(best * t + 1 / best * n);
    for_each_setting(model, [](Solver& solver) {
      solver.set("heuristics", "on");
      CHECK(expect_optimum(solver, 2).bound <= 2 + 1e-7);
    });
  }
}

}  // namespace
}  // namespace conecut::testing
