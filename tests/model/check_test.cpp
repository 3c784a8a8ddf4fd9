#include "model/check.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "conecut/error.hpp"

namespace conecut {
namespace {

using Kind = Violation::Kind;

void check_worst(const Model& model, const std::vector<double>& x, Kind kind, int index, double amount) {
  const Violation worst = model.violation(x);
  CHECK(worst.kind == kind);
  CHECK(worst.index == index);
  CHECK(worst.amount == doctest::Approx(amount));
}

TEST_CASE("the check names the worst violation: absolute, but for a cone with continuous entries") {
  Model model;
  const Variable x = model.add_variable(-4, 100), n = model.add_integer();
  model.add(x + n <= 8);
  model.add(norm({n}) <= 6);
  check_worst(model, {2, 6}, Kind::none, -1, 0.0);
  check_worst(model, {-5, 0}, Kind::bound, 0, 1.0);
  check_worst(model, {0, 1.25}, Kind::integrality, 1, 0.25);
  check_worst(model, {10, 1}, Kind::row, 0, 3.0);
  check_worst(model, {0, -8}, Kind::cone, 0, 2.0);
  model.add(norm({x}) <= 3);
  check_worst(model, {-4, 0}, Kind::cone, 1, 1.0 / 4);
  CHECK_THROWS_AS(model.violation(std::vector{1.0}), ModelError);
}

TEST_CASE("a row of integers is checked exactly, and another row as far as doubles allow") {
  Model model;
  const Variable n = model.add_integer(), x = model.add_variable();
  model.add(1e15 * n <= 1e15 - 1);
  model.add(0.1 * n + x <= 1e5);
  check_worst(model, {1, 0}, Kind::row, 0, 1.0);
  check_worst(model, {0, 1e5 + 0.01}, Kind::row, 1, 0.01);
  const double far = 1e13;  // where doubles are 0.002 apart
  CHECK(model.violation(std::vector{-10 * far, std::nextafter(far + 1e5, infinity)}).amount < 1e-6);
}

TEST_CASE("a point cannot lean on an almost-integer value") {
  Model model;
  const Variable x = model.add_variable(), on = model.add_binary();
  model.add(x <= 1e9 * on);
  const std::vector point{1.0, 1e-8};
  check_worst(model, point, Kind::row, 0, 1.0);
  CHECK(worst_violation(model.problem(), point, Integrality::relaxed).amount == 0.0);
}

TEST_CASE("a value that is not finite fails the check even in a free variable") {
  Model model;
  model.add_variable();
  for (const double value : {std::nan(""), infinity}) CHECK(model.violation(std::vector{value}).amount == infinity);
}

TEST_CASE("a large head of a rotated cone hides neither a negative one nor a zero one") {
  Model model;
  const std::vector<Variable> v = model.add_variables(3);
  model.add(rotated_cone(v[0], v[1], {v[2]}));
  CHECK(model.violation(std::vector{1e9, -0.01, 0.0}).amount == doctest::Approx(0.01));
  CHECK(model.violation(std::vector{1e6, 0.0, 100.0}).amount > 1e-3);
}

}  // namespace
}  // namespace conecut
