#include "conecut/model.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "conecut/error.hpp"

namespace conecut {
namespace {

bool holds(std::span<const Entry> row, const std::vector<Entry>& expected) { return std::ranges::equal(row, expected); }

struct TwoVariables {
  Model model;
  Variable x = model.add_variable(0, 4, "x"), y = model.add_binary();
  const Problem& problem = model.problem();
};

TEST_CASE_FIXTURE(TwoVariables, "a row collects its terms and moves its constants to the sides") {
  CHECK(model.add(y + 3 * (x - 1) <= x / 2 + 4) == 0);
  CHECK(model.add(between(1, x + y - x + 5, 8), "range") == 1);
  CHECK(holds(problem.rows[0], {{0, 2.5}, {1, 1.0}}));
  CHECK(holds(problem.rows[1], {{1, 1.0}}));
  CHECK(problem.row_lower == std::vector{-infinity, -4.0});
  CHECK(problem.row_upper == std::vector{7.0, 3.0});
  CHECK(model.row_name(0).empty());
  CHECK(model.row_name(1) == "range");
}

TEST_CASE_FIXTURE(TwoVariables, "cones put their heads first") {
  model.add(norm({x - 1, 2.0}) <= y + 3);
  model.add(rotated_cone(x, 0.5, {y}));
  CHECK(problem.cones == std::vector<Cone>{{ConeKind::quadratic, 0, 3}, {ConeKind::rotated, 3, 3}});
  CHECK(problem.cone_offset == std::vector{3.0, -1.0, 2.0, 0.0, 0.5, 0.0});
  CHECK(holds(problem.cone_rows[0], {{1, 1.0}}));
}

TEST_CASE_FIXTURE(TwoVariables, "a maximisation is stored negated and reported in its own sense") {
  model.maximize(2 * x + 1);
  model.set_cost(y, 3);
  CHECK(problem.cost == std::vector{-2.0, -3.0});
  CHECK(model.objective(std::vector{2.0, 1.0}) == 8.0);
  model.minimize(y);
  CHECK(problem.cost == std::vector{0.0, 1.0});
  CHECK(problem.cost_offset == 0.0);
}

TEST_CASE_FIXTURE(TwoVariables, "an expression can be added to itself") {
  Expression total = x + 2 * y + 1;
  total += std::as_const(total);
  CHECK(total.value(std::vector{1.0, 10.0}) == 44.0);
}

TEST_CASE_FIXTURE(TwoVariables, "variables belong to their model and its copies") {
  Model copy = model, other;
  const Variable stranger = other.add_variable();
  CHECK(copy.name(x) == "x");
  CHECK_THROWS_AS(model.add(copy.add_variable() <= 1), ModelError);
  CHECK_THROWS_AS(model.add(stranger <= 1), ModelError);
  CHECK_THROWS_AS(model.set_bounds(stranger, 0, 1), ModelError);
  CHECK_THROWS_AS(x + stranger, ModelError);
  CHECK_THROWS_AS(x + Variable(), ModelError);
}

TEST_CASE_FIXTURE(TwoVariables, "a refused call leaves the model unchanged") {
  const Problem before = problem;
  const double nan = std::nan("");
  CHECK_THROWS_AS(model.add_variable(infinity, infinity), ModelError);
  CHECK_THROWS_AS(model.add_variables(3, 0, nan), ModelError);
  CHECK_THROWS_AS(model.add_variables(-1), ModelError);
  CHECK_THROWS_AS(model.add(x / 0 <= 1), ModelError);
  CHECK_THROWS_AS(model.add(norm({x, nan * y}) <= 1), ModelError);
  CHECK_THROWS_AS(model.add(ConeConstraint{ConeKind::rotated, {x}}), ModelError);
  CHECK_THROWS_AS(model.maximize(x + infinity), ModelError);
  CHECK_THROWS_AS(model.set_row_bounds(0, 0, 1), ModelError);
  CHECK_THROWS_AS(model.set_cone_offset(0, 0, 1), ModelError);
  CHECK(problem == before);
  CHECK(model.sense() == Sense::minimize);
}

TEST_CASE("a problem given as data is normalized and validated") {
  Problem problem;
  problem.add_column(1, 0, 1);
  problem.add_column(2, 0, 1);
  problem.add_row(std::vector<Entry>{{1, 2.0}, {0, 1.0}, {1, 3.0}}, 0, 1);
  CHECK(holds(Model(problem).problem().rows[0], {{0, 1.0}, {1, 5.0}}));

  SUBCASE("a column out of range") { problem.add_row(std::vector<Entry>{{2, 1.0}}, 0, 1); }
  SUBCASE("a missing bound") { problem.upper.pop_back(); }
  SUBCASE("a cone row in no cone") { problem.add_cone_row({}, 1.0); }
  CHECK_THROWS_AS(Model{problem}, ModelError);
}

}  // namespace
}  // namespace conecut
