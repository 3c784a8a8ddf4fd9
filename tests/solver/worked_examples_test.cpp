// The examples of chapter 4 of Çay's thesis.

#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("the example of primal rounding") {
  Model model;
  const Variable a = model.add_integer(), b = model.add_integer(), c = model.add_variable();
  model.add(10 * a + b == 19);
  model.add(norm({b, c}) <= a);
  model.minimize(2 * a + b - 2 * c);
  expect_optimum(model, 3 - 2 * std::sqrt(3.0));  // (2, -1) is the only integer point

  Solver relaxation(model);
  relaxation.set("relax", "on");
  const Result result = relaxation.solve();
  CHECK(result.value(a) == doctest::Approx(1.991).epsilon(1e-3));
  CHECK(result.value(b) == doctest::Approx(-0.907).epsilon(1e-3));
}

TEST_CASE("the example of dual rounding") {
  Model model;
  const Variable a = model.add_integer(), b = model.add_variable(-infinity, 3), c = model.add_integer(-infinity, 3);
  model.add(a == 3);
  model.add(norm({b, c}) <= a);
  model.minimize(-15 * b - 8 * c);
  expect_optimum(model, -15 * std::sqrt(8.0) - 8);

  Solver relaxation(model);
  relaxation.set("relax", "on");
  expect_optimum(relaxation, -51);
}

TEST_CASE("the example with a quadratic row") {
  // a^2 + 3 b^2 - a b - 2 b <= 10, with the square completed. (3, 1) is feasible, and no point with a sum of 5 is.
  Model model;
  const Variable a = model.add_integer(0), b = model.add_integer(0);
  model.add(rotated_cone(10 + 2 * b, 0.5, {a - 0.5 * b, std::sqrt(2.75) * b}));
  model.minimize(-a - b);
  expect_optimum(model, -4);
}

}  // namespace
}  // namespace conecut::testing
