// Equations, slabs and rays over unbounded integers.

#include <array>

#include "presolve/lattice/reformulation.hpp"
#include "tests/solver/lattice_case.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/scratch.hpp"

namespace conecut::testing {
namespace {

void expect_answer(Solver& solver, const LatticeCase& given) {
  solver.set("node_limit", 2000);
  if (given.status == Status::optimal) {
    expect_optimum(solver, given.optimum);
  } else {
    CHECK(to_string(solver.solve().status) == to_string(given.status));
  }
}

struct DoesNothing final : Propagator {
  void propagate(NodeView& /*node*/) override {}
};

TEST_CASE("random equations over unbounded integers are settled in a few nodes") {
  const std::array engines{"auto", "ipm", "lp", "iterative"};
  for (unsigned seed = 0; seed < 240; ++seed) {
    CAPTURE(seed);
    const LatticeCase given(seed);
    const unsigned setting = seed / (LatticeCase::kinds * LatticeCase::spellings);
    Solver solver(given.model);
    solver.set("threads", 1);
    solver.set("engine", engines[setting % engines.size()]);
    solver.set("presolve", setting < engines.size() ? "on" : "off");
    expect_answer(solver, given);
  }
}

TEST_CASE("a point keeps its value on the way to the lattice and back") {
  int reformulated = 0;
  for (unsigned seed = 1; seed < 60; seed += LatticeCase::kinds) {
    CAPTURE(seed);
    const LatticeCase given(seed);
    const Problem& problem = given.model.problem();
    const auto lattice = presolve::lattice::reformulate(problem, {});
    if (!lattice) continue;  // its bounds leave few values
    ++reformulated;
    const std::vector<double> x = Solver(given.model).solve().x, weights = lattice->postsolve.reduce(x);
    CHECK(lattice->postsolve.restore(weights) == x);
    CHECK(lattice->problem.objective(weights) == doctest::Approx(given.optimum));
    CHECK(Model(lattice->problem).violation(weights).amount <= 1e-6);
  }
  CHECK(reformulated >= 9);
}

TEST_CASE("a search on the lattice resumes from its checkpoint") {
  const LatticeCase given(3);
  const Scratch scratch;
  const auto path = scratch.write("state", "");
  Solver first(given.model), second(given.model);
  first.set("node_limit", 0);
  first.set_checkpoint(path);
  first.solve();
  second.resume(path);
  expect_optimum(second, given.optimum);
}

TEST_CASE("an equation with large coefficients over nonnegative integers takes a few nodes") {
  const std::array<long, 4> weights{60'763, 41'479, 81'677, 75'403};
  const long total = 31 * weights[0] + 12 * weights[1] + 25 * weights[2] + 40 * weights[3];
  long fewest = total;
  for (long a = 0; a * weights[0] <= total; ++a) {
    for (long b = 0; a * weights[0] + b * weights[1] <= total; ++b) {
      for (long c = 0, rest = total - a * weights[0] - b * weights[1]; rest >= 0; ++c, rest -= weights[2]) {
        if (rest % weights[3] == 0) fewest = std::min(fewest, a + b + c + rest / weights[3]);
      }
    }
  }
  Model model;
  Expression count, load;
  for (const long weight : weights) {
    const Variable x = model.add_integer(0, infinity);
    count += x;
    load += static_cast<double>(weight) * x;
  }
  model.add(load == static_cast<double>(total));
  model.minimize(count);
  Solver solver(model);
  solver.set("node_limit", 200);
  expect_optimum(solver, static_cast<double>(fewest));
}

TEST_CASE("slabs over unbounded integers end the search") {
  Model model;
  const Variable x = model.add_integer(), y = model.add_integer(), z = model.add_integer(), t = model.add_variable();
  SUBCASE("between a row and the objective") {
    model.add(39 * x + 65 * y - 91 * z >= 1);
    model.minimize(39 * x + 65 * y - 91 * z);
    expect_optimum(model, 13);
  }
  SUBCASE("in a norm") {
    model.add(norm({6 * x + 10 * y - 3, 4 * z + 8 * x - 1}) <= t);
    model.minimize(t);
    expect_optimum(model, std::sqrt(2.0));
  }
  SUBCASE("a prism whose triangle holds no whole point") {
    model.add(5 * (x - z) >= 1);
    model.add(5 * (y - z) >= 1);
    model.add(x + y - 2 * z <= 1.5);
    expect_status(model, Status::infeasible);
  }
}

TEST_CASE("a long ray is found, with the user's own columns too") {
  Model model;
  const Variable x = model.add_integer(0, infinity), y = model.add_integer(0, infinity),
                 z = model.add_integer(0, infinity);
  model.maximize(x);
  SUBCASE("one equation") { model.add(1009 * x - 997 * y == 0); }
  SUBCASE("two equations") {
    model.add(1009 * x - 997 * y == 0);
    model.add(10007 * y - 9973 * z == 0);
  }
  SUBCASE("a thin wedge") {
    model.add(1009 * x <= 997 * y);
    model.add(99701 * y <= 100900 * x + 2 * y);
  }
  expect_status(model, Status::unbounded);
  Solver solver(model);
  solver.add_propagator<DoesNothing>("nothing");
  solver.set("node_limit", 100);
  solver.set_start({0, 0, 0});
  CHECK(to_string(solver.solve().status) == "unbounded");
}

TEST_CASE("a ray is found whose continuous moves dwarf the whole ones") {
  for (const char* engine : {"ipm", "lp"}) {
    Model model;
    const Variable n = model.add_integer(0, infinity), x = model.add_variable();
    model.add(3 * x == 1880 * n + 1);
    model.add(1.5 * x == 940 * n + 0.5);
    model.maximize(n);
    Solver solver(model);
    solver.set("engine", engine);
    solver.set("presolve", "off");
    solver.set("node_limit", 10);
    CHECK(to_string(solver.solve().status) == "unbounded");
  }
}

TEST_CASE("a ray is found where a cycle of inequalities leaves only one") {
  std::mt19937 random(1);
  for (int round = 0; round < 30; ++round) {
    CAPTURE(round);
    Model model;
    std::vector<Expression> shares;  // all grow alike along the ray
    std::vector<double> moves;
    Expression gain;
    for (int j = 0; j < 6; ++j) {
      const Variable x = j < 4 + round % 3 ? model.add_integer(0, infinity) : model.add_variable(0, infinity);
      moves.push_back(static_cast<double>(1 + random() % 200));
      shares.push_back(x - static_cast<double>(random() % 20));
      gain += x;
    }
    for (int j = 0, k = 5; j < 6; k = j++) model.add(moves[j] * shares[k] <= moves[k] * shares[j] + j % 2);
    model.maximize(gain);
    Solver solver(model);
    solver.set("presolve", round % 2 == 0 ? "on" : "off");
    CHECK(to_string(solver.solve().status) == "unbounded");
  }
}

TEST_CASE("an equation is recognised under any real factor, and its idle direction goes") {
  std::mt19937 random(1);
  const auto draw = [&random](int least, int most) { return least + static_cast<int>(random() % (most - least + 1)); };
  for (int round = 0; round < 60; ++round) {
    CAPTURE(round);
    const int a = draw(2, 12), b = draw(2, 12), p = draw(1, 4), q = draw(1, 4), side = draw(0, 3);
    const double factor = std::pow(10.0, 0.1 * draw(-60, 60));
    Model model;
    const Variable x = model.add_integer(0, 3), y = model.add_integer(-2, 2);
    const Variable u = model.add_integer(), v = model.add_integer(), t = model.add_variable();
    model.add(factor * (a * u - b * v - p * x + q * y) == factor * side);
    model.add(norm({x - 1.3, y + 0.4}) <= t);
    model.minimize(t);
    double least = infinity;
    for (int i = 0; i <= 3; ++i) {
      for (int k = -2; k <= 2; ++k) {
        if ((p * i - q * k + side) % std::gcd(a, b) == 0) least = std::min(least, std::hypot(i - 1.3, k + 0.4));
      }
    }
    Solver solver(model);
    solver.set("node_limit", 100);
    solver.set("heuristics", "off");
    solver.set("presolve", round % 2 == 0 ? "on" : "off");
    const auto lattice = presolve::lattice::reformulate(model.problem(), {});
    REQUIRE(lattice);
    if (least == infinity) {
      CHECK(to_string(solver.solve().status) == "infeasible");
      continue;
    }
    expect_optimum(solver, least);
    CHECK(lattice->problem.num_integers() == 3);
    CHECK(lattice->problem.upper[0] == 3);  // x keeps its bounds, for the cone's sake
  }
}

TEST_CASE("narrow columns that stay out of the blocks still count in a proof of infeasibility") {
  Model model;
  const Variable x = model.add_integer(0, 50), y = model.add_integer(0, 50);
  model.add(x + y + 2 * model.add_integer() + 4 * model.add_integer() == 0);
  model.add(x - y + 6 * model.add_integer() - 2 * model.add_integer() == 1);
  model.add(x + 2 * y <= 120);
  const auto lattice = presolve::lattice::reformulate(model.problem(), {});
  REQUIRE(lattice);
  CHECK(lattice->infeasible);
}

/// Takes the last fractional column.
struct LastFirst final : BranchingRule {
  std::optional<Branching> choose(NodeView& node) override {
    return Branching{node.fractional().back().column, node.fractional().back().value};
  }
};

TEST_CASE("branching turns to the bounded columns when unbounded ones drift") {
  Model model;
  const Variable x = model.add_integer(0, 1), y = model.add_integer(0, 1), z = model.add_integer(0, 1);
  const Variable u = model.add_integer(0, infinity), v = model.add_integer(0, infinity);
  // The relaxation has its optimum at halves, where no whole u and v fit.
  model.add(x + y <= 1);
  model.add(y + z <= 1);
  model.add(x + z <= 1);
  model.add(u - v == x);
  model.add(2 * x <= 1 + 2 * (y + z));
  model.add(2 * x >= 2 * (y + z) - 1);
  model.maximize(x + y + z);
  Solver solver(model);
  solver.add_branching_rule<LastFirst>("last");
  solver.set("branching", "last");
  for (const char* step : {"presolve", "cuts", "heuristics"}) solver.set(step, "off");
  solver.set("node_limit", 200);
  expect_optimum(solver, 0.0);
}

TEST_CASE("the lattice leaves alone what it cannot prove or improve") {
  Model model;
  const Variable x = model.add_integer(), y = model.add_integer();
  SUBCASE("bounded columns") {
    model.add(7 * x + 11 * y == 100);
    model.add(norm({x, y}) <= 50);
  }
  SUBCASE("a network") { model.add(x - y == 3); }
  SUBCASE("a coefficient that is a third within the tolerance") { model.add(0.3333333 * x + y == 1); }
  SUBCASE("numbers that overflow") {
    std::mt19937_64 random(1);
    std::vector<Variable> columns(8);
    for (Variable& column : columns) column = model.add_integer();
    for (int i = 0; i < 7; ++i) {
      Expression sum;
      for (const Variable column : columns) sum += static_cast<double>(random() >> 14) * column;
      model.add(sum == 0);
    }
  }
  CHECK_FALSE(presolve::lattice::reformulate(model.problem(), {}));
}

}  // namespace
}  // namespace conecut::testing
