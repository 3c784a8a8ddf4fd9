#include <doctest/doctest.h>

#include "bcc/incumbent/objective_lattice.hpp"
#include "conecut/model.hpp"
#include "presolve/structure/assets.hpp"

namespace conecut::bcc {
namespace {

TEST_CASE("a value in which a large step cancels the offset is neither rounded up nor skipped") {
  for (int k = 0; k < 200; ++k) {
    const double cost = 1e12 + 0.00037 * k;
    CAPTURE(k);
    Model model;
    const Variable z = model.add_binary();
    model.minimize(cost - cost * z);
    const ObjectiveLattice lattice(model.problem());
    CHECK(lattice.round_up(0.0) < 1.0);
    CHECK(lattice.next_below(cost) >= 0.0);
  }
}

TEST_CASE("an objective on integers moves in steps of its costs' divisor") {
  Model model;
  const Variable a = model.add_integer(), b = model.add_integer();
  model.minimize(0.5 * a + 1.25 * b + 0.1);
  const ObjectiveLattice lattice(model.problem());
  CHECK(lattice.round_up(0.11) == doctest::Approx(0.35));
  CHECK(lattice.round_up(0.35 + 1e-8) == doctest::Approx(0.35));
  CHECK(lattice.next_below(0.6) == doctest::Approx(0.35));
  CHECK(lattice.next_below(0.7) == doctest::Approx(0.6));
  model.minimize(5 * a);
  const ObjectiveLattice wide(model.problem());
  CHECK(wide.round_up(wide.next_below(0.0)) == 0.0);

  model.minimize(0.5 * a + 1.25 * b);
  model.set_integer(b, false);
  CHECK(ObjectiveLattice(model.problem()).round_up(0.11) == 0.11);
}

TEST_CASE("a switch inherits the variance of the holding that it switches") {
  Model model;
  const Variable on = model.add_binary(), holding = model.add_variable(0), risk = model.add_variable();
  model.add(holding <= 0.5 * on);
  model.add(norm({3 * holding, 4 * holding}) <= risk);
  CHECK(presolve::column_variances(model.problem()) == std::vector<double>{6.25, 25, 0});
}

TEST_CASE("the rate of return is for each unit of the budget, and a switch inherits it") {
  Model model;
  const Variable dear = model.add_integer(0, 9), cheap = model.add_integer(0, 9), holding = model.add_variable(0);
  const Variable on = model.add_binary();
  model.add(holding <= 3 * on);
  model.add(8 * dear + 2 * cheap + holding <= 20);
  model.add(-4 * dear - 2 * cheap - 0.75 * holding <= -1);
  CHECK(presolve::return_rates(model.problem()) == std::vector<double>{0.5, 1, 0.75, 0.75});
  model.minimize(2 * cheap - 3 * on);
  CHECK(presolve::return_rates(model.problem()) == std::vector<double>{0, 2, 0, 3});
}

}  // namespace
}  // namespace conecut::bcc
