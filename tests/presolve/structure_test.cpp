#include "presolve/structure/structure.hpp"

#include <doctest/doctest.h>

#include <vector>

#include "conecut/model.hpp"

namespace conecut::presolve {
namespace {

struct TwoAssets {
  TwoAssets() { model.add(norm({x, y}) <= 10); }

  Model model;
  Variable x = model.add_variable(0, 4);  // column 0
  Variable y = model.add_variable(0, 4);
  Variable u = model.add_binary();  // column 2
  Variable v = model.add_binary();
};

TEST_CASE_FIXTURE(TwoAssets, "perspectives and polymatroids both see the switch of a forcing row") {
  model.add(x + y + 8 * u <= 8);
  const Problem& problem = model.problem();
  const Structure structure(problem);
  const Switches switches(structure, problem.lower, problem.upper);
  REQUIRE(switches.of(0).size() == 1);
  CHECK(switches.of(0)[0].under == Switch{2, 1});
  const SwitchedRange range = switched_ranges(structure, problem.lower, problem.upper)[0];
  CHECK(range.indicator.at(std::vector{0.0, 0.0, 1.0, 0.0}) == 0);
  CHECK(range.indicator.column == 2);
  CHECK(range.full == 4);
}

TEST_CASE_FIXTURE(TwoAssets, "a row counts complemented indicators, at any scale") {
  model.add(3 * v - 3 * u >= 0);  // u + (1 - v) <= 1
  const Structure structure(model.problem());
  CHECK(structure.counting_rows(std::vector{0.0, 0.0, 1.0, 1.0}).empty());
  const std::vector<CountingRow> rows = structure.counting_rows(std::vector{0.0, 0.0, 1.0, -1.0});
  REQUIRE(rows.size() == 1);
  CHECK(rows[0].is_uniform());
  CHECK(rows[0].count().upper == 1);
}

TEST_CASE_FIXTURE(TwoAssets, "binaries are a choice only if no two fit into a row") {
  const std::vector<Entry> both{{2, 1.0}, {3, 1.0}};
  model.add(2 * u + 3 * v + x <= 5);
  CHECK_FALSE(Structure(model.problem()).is_choice(both));
  model.add(2 * u + 3 * v + y <= 4);
  CHECK(Structure(model.problem()).is_choice(both));
}

}  // namespace
}  // namespace conecut::presolve
