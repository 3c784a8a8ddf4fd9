#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "conecut/conecut.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/random_model.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {
namespace {

struct Methods {
  std::function<bool(std::span<const double>)> check;
  std::function<std::optional<Branching>(NodeView&)> enforce;
  std::function<void(NodeView&)> propagate = [](NodeView& /*node*/) {};
  std::optional<std::vector<ConstraintHandler::Lock>> locks = std::nullopt;
};

class Delegate final : public ConstraintHandler {
 public:
  explicit Delegate(Methods methods) : methods_(std::move(methods)) {}

  bool check(std::span<const double> x) override { return methods_.check(x); }
  std::optional<Branching> enforce(NodeView& node) override { return methods_.enforce(node); }
  void propagate(NodeView& node) override { methods_.propagate(node); }
  std::optional<std::vector<Lock>> locks() override { return methods_.locks; }

 private:
  Methods methods_;
};

bool is_met(const LinearConstraint& row, double value) {
  return value >= row.lower - 1e-6 && value <= row.upper + 1e-6;
}

/// Of each list of rows, one must hold. It branches into a child for each.
Methods disjunctions(const std::vector<std::vector<LinearConstraint>>& lists) {
  const auto violated = [lists](auto value_of) -> std::vector<LinearConstraint> {
    for (const auto& rows : lists) {
      if (std::ranges::none_of(rows,
                               [&](const LinearConstraint& row) { return is_met(row, value_of(row.expression)); }))
        return rows;
    }
    return {};
  };
  return {[violated](std::span<const double> x) {
            return violated([x](const Expression& sum) { return sum.value(x); }).empty();
          },
          [violated](NodeView& node) {
            std::vector<Branching::Child> children;
            for (const LinearConstraint& row : violated([&node](const Expression& sum) { return node.value(sum); }))
              children.push_back({{row}});
            return children.empty() ? std::nullopt : std::optional(Branching::into(children));
          }};
}

/// Points on a line, each as near to 0 as a distance of 1 between any two allows. There are no integers.
struct Spread {
  explicit Spread(int count) {
    Expression total;
    for (int i = 0; i < count; ++i) {
      const Variable x = model.add_variable(0, 50);
      for (int j = 0; j < i; ++j) apart.push_back({x - model.variable(j) >= 1, model.variable(j) - x >= 1});
      total += (i + 1) * x;
      optimum += (i + 1) * (count - 1 - i);
    }
    model.minimize(total);
  }

  Model model;
  std::vector<std::vector<LinearConstraint>> apart;
  double optimum = 0;
};

TEST_CASE("a handler branches into rows, on a problem without integers") {
  const Spread known(4);
  for_each_setting(known.model, [&](Solver& solver) {
    solver.add_constraint_handler<Delegate>("apart", disjunctions(known.apart));
    CHECK(expect_optimum(solver, known.optimum).stats.plugins.at("apart").found > 0);
  });
}

TEST_CASE("a branching may have three children, or one") {
  Model model;
  const Variable x = model.add_variable(0, 9), y = model.add_variable(0, 9), n = model.add_integer(0, 9);
  model.minimize(3 * x + 2 * y + n);
  for_each_setting(model, [&](Solver& solver) {
    solver.add_constraint_handler<Delegate>("any", disjunctions({{x >= 2, y >= 2.75, n >= 4.5}, {x + y >= 0.25}}));
    expect_optimum(solver, 5.5);
  });
}

TEST_CASE("a handler may confine a variable that stands for a square in the objective") {
  Model model;
  const Variable x = model.add_variable(), n = model.add_integer(0, 5), t = model.add_variable(0, infinity);
  model.add(rotated_cone(t, 0.5, {x, n - 2.25}));
  model.minimize(t - 2 * x);
  const std::vector<LinearConstraint> either{t <= 0.1, t + n >= 5};
  for_each_setting(model, [&](Solver& solver) {
    solver.add_constraint_handler<Delegate>("either", disjunctions({either}));
    expect_optimum(solver, 3 - 2 * std::sqrt(3 - 0.25 * 0.25));
  });
  for_each_setting(model, [&](Solver& solver) {
    solver.set_lazy_constraints([&](std::span<const double> /*x*/) { return std::vector{either[1]}; });
    expect_optimum(solver, 3 - 2 * std::sqrt(3 - 0.25 * 0.25));
  });
}

TEST_CASE("a branching without children closes its node") {
  Model model;
  model.minimize(model.add_integer(0, 5));
  Solver solver(model);
  solver.add_constraint_handler<Delegate>("never", Methods{[](std::span<const double> /*x*/) { return false; },
                                                           [](NodeView& /*node*/) { return Branching::into({}); }});
  CHECK(solver.solve().status == Status::infeasible);
}

TEST_CASE("a handler that only checks gets an enumeration of the integers, and no false verdict on the rest") {
  Model model;
  const Variable n = model.add_integer(0, 20);
  model.maximize(n);
  const Methods sevens{[](std::span<const double> x) { return std::fmod(x[0], 7) == 0; },
                       [](NodeView& /*node*/) { return std::nullopt; }};
  Solver solver(model);
  solver.add_constraint_handler<Delegate>("sevens", sevens);
  const Result whole = solver.solve();
  CHECK(whole.objective == 14);
  CHECK(whole.bound >= 14);
  solver.model().set_integer(n, false);
  solver.reset();
  CHECK(solver.solve().status == Status::numerical_trouble);
}

TEST_CASE("a handler's children run on threads, and go on from a checkpoint") {
  const Spread known(6);
  const Scratch scratch;
  Solver solver(known.model);
  solver.add_constraint_handler<Delegate>("apart", disjunctions(known.apart));
  solver.set("threads", 3);
  solver.set("node_limit", 100);
  solver.set_checkpoint(scratch.path("state"));
  REQUIRE(solver.solve().status == Status::node_limit);
  solver.resume(scratch.path("state"));
  solver.set("node_limit", infinity);
  CHECK(expect_optimum(solver, known.optimum).nodes > 100);
}

TEST_CASE("presolve respects a handler's locks, and uses what they leave free") {
  Model model;
  const Variable x = model.add_integer(0, 9), y = model.add_integer(0, 9);
  model.minimize(x + y);
  int columns = 0;
  Methods methods = disjunctions({{x >= 3}});
  methods.propagate = [&columns](NodeView& node) { columns = node.problem().num_columns(); };
  Solver solver(model);
  solver.add_constraint_handler<Delegate>("floor", methods);
  expect_optimum(solver, 3);
  CHECK(columns == 2);
  methods.locks = {{{.variable = x, .down = true, .up = false}}};
  solver.add_constraint_handler<Delegate>("floor", methods);
  expect_optimum(solver, 3);
  CHECK(columns == 1);
}

TEST_CASE("rows that a handler holds, with their locks, give the same answer") {
  for (unsigned seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    const RandomModel known = random_model(seed);
    const Problem& problem = known.model.problem();
    Model model = known.model;
    std::vector<std::vector<LinearConstraint>> rows;
    std::vector<ConstraintHandler::Lock> locks;
    for (int i = 0; i < problem.num_rows(); i += 2) {
      const bool has_lower = std::isfinite(problem.row_lower[i]), has_upper = std::isfinite(problem.row_upper[i]);
      Expression sum;
      for (const auto& [j, value] : problem.rows[i]) {
        sum += value * model.variable(j);
        locks.push_back({model.variable(j), value > 0 ? has_lower : has_upper, value > 0 ? has_upper : has_lower});
      }
      rows.push_back({between(problem.row_lower[i], sum, problem.row_upper[i])});
      model.set_row_bounds(i, -infinity, infinity);
    }
    if (Solver(model).solve().status == Status::unbounded) continue;
    Methods methods = disjunctions(rows);
    methods.locks = locks;
    if (seed % 2 == 0) {
      methods.enforce = [&rows](NodeView& node) {
        for (const auto& row : rows) node.add_cut(row[0], Scope::global);
        return std::nullopt;
      };
    }
    Solver solver(model);
    solver.add_constraint_handler<Delegate>("rows", methods);
    if (known.optimum) {
      CHECK(broken_constraint(known.model, expect_optimum(solver, *known.optimum).x).empty());
    } else {
      CHECK(solver.solve().status == Status::infeasible);
    }
  }
}

TEST_CASE("what a handler throws reaches the caller") {
  Model model;
  model.minimize(model.add_binary());
  Methods methods = disjunctions({});
  methods.check = [](std::span<const double> /*x*/) -> bool { throw std::domain_error("no"); };
  Solver solver(model);
  solver.add_constraint_handler<Delegate>("faulty", methods);
  CHECK_THROWS_AS(solver.solve(), std::domain_error);
}

}  // namespace
}  // namespace conecut::testing
