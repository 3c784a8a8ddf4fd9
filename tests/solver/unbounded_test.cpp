// Models that are unbounded along a curve, and bounded ones that look like them.

#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

/// A column of its own for an entry of a cone, as files have it.
Expression entry_column(Model& model, const Expression& entry, double lower = -infinity) {
  const Variable column = model.add_variable(lower);
  model.add(entry - column == 0);
  return column;
}

/// root^2 <= 2 square other, as a quadratic cone in other units with a column for each entry.
void add_root_as_in_a_file(Model& model, const Expression& square, const Expression& other, const Expression& root,
                           double unit) {
  const Expression head = entry_column(model, unit * (square + other), 0);
  const Expression difference = entry_column(model, unit * (square - other));
  model.add(norm({difference, entry_column(model, unit * std::sqrt(2.0) * root)}) <= head);
}

TEST_CASE("a curve is seen beside unbounded columns whose costs are far apart") {
  for (const double weight : {1e3, 6.3e4, 6.3e8}) {
    CAPTURE(weight);
    Model model;
    const Variable n = model.add_variable(), reciprocal = model.add_variable();
    const Variable square = model.add_integer(), root = model.add_variable();
    model.add(norm({n - reciprocal, Expression(2)}) <= n + reciprocal);
    model.add(rotated_cone(square, 0.5, {root}));
    model.minimize(weight * reciprocal + 1 / weight * n - root);
    expect_status(model, Status::unbounded);
  }
}

TEST_CASE("a curve is seen through columns that stand for the entries of cones") {
  for (const double unit : {1.3e-6, 2.5e-3, 1.0, 6.3e3}) {
    CAPTURE(unit);
    Model model;
    const Variable on = model.add_binary(), square = model.add_variable();
    const Variable root = model.add_integer(), fourth_root = model.add_variable();
    add_root_as_in_a_file(model, square, on + 1, root - 4 * on, 50.1);
    add_root_as_in_a_file(model, root, on + 1, fourth_root + 3 * on, unit);
    model.minimize(on - 1e-9 * fourth_root);
    expect_status(model, Status::unbounded);
  }
}

TEST_CASE("a bound on the column of an entry ends a curve") {
  Model model;
  const Variable square = model.add_variable(), root = model.add_integer();
  model.add(rotated_cone(square, 0.5, {entry_column(model, -2 * root, -7)}));
  model.maximize(root);
  expect_optimum(model, 3);
}

TEST_CASE("a curve that only infeasible points could start leaves the optimum") {
  Model model;
  const Variable on = model.add_binary(), other = model.add_binary();
  const Variable square = model.add_variable(), root = model.add_variable();
  model.add(on + other <= 1.5);
  model.add(on <= other);
  model.add(rotated_cone(square, on, {root}));
  model.maximize(root + other);
  expect_optimum(model, 1);
}

TEST_CASE("a curve that starts within the tolerance of a face leaves no bound") {
  Model model;
  const Variable width = model.add_variable(0, 1e-7), square = model.add_variable(), root = model.add_variable();
  model.add(rotated_cone(square, width, {root}));
  model.minimize(-1e-9 * root);
  for_each_setting(model, [](Solver& solver) {
    const Result result = solver.solve();
    CHECK(result.status != Status::optimal);
    CHECK(result.bound == -infinity);
  });
}

}  // namespace
}  // namespace conecut::testing
