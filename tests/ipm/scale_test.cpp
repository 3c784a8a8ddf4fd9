#include <doctest/doctest.h>

#include <cmath>

#include "conecut/model.hpp"
#include "ipm/engine.hpp"

// Feasible problems whose solutions are so far from the data that early iterates look like rays.

namespace conecut::ipm {
namespace {

void check_optimum(const Model& model, double optimum) {
  Engine engine;
  const Solution& solution = engine.solve(model.problem());
  REQUIRE(solution.status == Status::optimal);
  CHECK(solution.objective == doctest::Approx(optimum).epsilon(1e-5));
}

TEST_CASE("a tiny head of a rotated cone does not pass for infeasibility") {
  Model model;
  const Variable t = model.add_variable(), x = model.add_variable(0.0, 1e-6);
  model.add(rotated_cone(0.5 * t, x, {1.0}));
  model.minimize(t);
  check_optimum(model, 1e6);
}

TEST_CASE("the square of a large number does not pass for infeasibility or unboundedness") {
  Model model;
  const Variable t = model.add_variable(), x = model.add_variable();
  model.add(rotated_cone(t, 0.5, {x}));
  model.minimize(t - 2e7 * x);
  check_optimum(model, -1e14);
  model.set_bounds(x, 1e6, infinity);
  model.minimize(t);
  check_optimum(model, 1e12);
}

TEST_CASE("a chain of growing variables does not pass for infeasibility") {
  Model model;
  const auto x = model.add_variables(11, 1.0);
  for (int k = 0; k < 10; ++k) model.add(x[k + 1] >= 10.0 * x[k]);
  model.minimize(x.back());
  check_optimum(model, 1e10);
}

}  // namespace
}  // namespace conecut::ipm
