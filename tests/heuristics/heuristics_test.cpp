#include <algorithm>
#include <random>

#include "tests/support/ball_model.hpp"
#include "tests/support/expect.hpp"
#include "tests/support/random_model.hpp"

namespace conecut::testing {
namespace {

std::vector<std::string> choices_of(std::string_view name) {
  const Options options;
  return std::ranges::find(options.declared(), name, &Option::name)->choices;
}

std::vector<std::string> node_engines() {
  std::vector<std::string> engines = choices_of("engine");
  std::erase_if(engines, [](const std::string& engine) { return engine != "ipm" && engine != "lp"; });
  return engines;
}

/// Leaves the root to one heuristic, and stops there.
Solver alone(const Model& model, const std::string& heuristic, const std::string& engine) {
  Solver solver(model);
  for (const char* part : {"presolve", "cuts", "heuristics"}) solver.set(part, "off");
  solver.set("heuristics." + heuristic, "on");
  solver.set("engine", engine);
  solver.set("branching", "index");
  solver.set("node_limit", 1);
  return solver;
}

double expect_find(Solver& solver, const std::string& heuristic) {
  const Result result = solver.solve();
  REQUIRE(result.stats.plugins.at(heuristic).found >= 1);
  CHECK(solver.model().violation(result.x).amount <= 1e-6);
  return *result.objective;
}

/// The relaxation takes the first two items and half of the third. With the first one kept and the last one left,
/// the best is the first and third, worth 33, which is also the optimum.
Model four_item_knapsack() {
  Model model;
  const std::vector<Variable> take{model.add_binary(), model.add_binary(), model.add_binary(), model.add_binary()};
  model.add(dot(std::vector{4.0, 3.0, 6.0, 5.0}, take) <= 10);
  model.maximize(dot(std::vector{15.0, 10.0, 18.0, 5.0}, take));
  return model;
}

/// Assigns jobs to machines, whose loads have a bounded norm. Every column is locked both ways.
Model assignment(unsigned seed) {
  std::mt19937 generator(seed);
  Model model;
  std::vector<Expression> loads(3);
  Expression cost;
  double total = 0.0;
  for (int job = 0; job < 12; ++job) {
    const double size = 2.0 + generator() % 7;
    total += size;
    Expression places;
    for (int machine = 0; machine < 3; ++machine) {
      const Variable here = model.add_binary();
      places += here;
      loads[machine] += size * here;
      cost += (1.0 + 10 * machine + generator() % 9) * here;
    }
    model.add(places == 1);
  }
  model.add(norm(loads) <= 0.63 * total);  // even loads have 0.577
  model.minimize(cost);
  return model;
}

TEST_CASE("lock rounding drops the item that does not fit") {
  for (const std::string& engine : node_engines()) {
    Solver solver = alone(four_item_knapsack(), "lock_rounding", engine);
    CHECK(expect_find(solver, "lock_rounding") == 25);
  }
}

TEST_CASE("fixing, diving and pumping each find a point in a ball of general integers") {
  for (const std::string& engine : node_engines()) {
    for (const std::string heuristic : {"fix_and_solve", "dive", "feasibility_pump", "rens"}) {
      CAPTURE(engine);
      CAPTURE(heuristic);
      Solver solver = alone(BallModel().model, heuristic, engine);
      CHECK(expect_find(solver, heuristic) <= BallModel::optimum);
    }
  }
}

TEST_CASE("every diving rule finds an assignment") {
  for (const std::string& engine : node_engines()) {
    for (const std::string& rule : choices_of("heuristics.dive.rule")) {
      if (rule == "guided") continue;
      CAPTURE(engine);
      CAPTURE(rule);
      Solver solver = alone(assignment(1), "dive", engine);
      solver.set("heuristics.dive.rule", rule);
      expect_find(solver, "dive");
    }
  }
}

TEST_CASE("a guided dive waits for an incumbent, and improves it") {
  for (const std::string& engine : node_engines()) {
    Solver solver = alone(four_item_knapsack(), "dive", engine);
    solver.set("heuristics.dive.rule", "guided");
    CHECK(solver.solve().x.empty());
    solver.set_start({0, 0, 1, 0});
    CHECK(expect_find(solver, "dive") == 33);
  }
}

TEST_CASE("the pump finds assignments within the cone") {
  for (const std::string& engine : node_engines()) {
    for (unsigned seed = 0; seed < 10; ++seed) {
      CAPTURE(engine);
      CAPTURE(seed);
      Solver solver = alone(assignment(seed), "feasibility_pump", engine);
      expect_find(solver, "feasibility_pump");
    }
  }
}

TEST_CASE("the jump finds assignments within the cone, without a relaxation") {
  for (unsigned seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    Solver solver = alone(assignment(seed), "feasibility_jump", "lp");
    solver.stop_when([](const Event& event) { return event.kind == Event::Kind::incumbent; });
    const Result result = solver.solve();
    CHECK(result.stats.plugins.at("feasibility_jump").found == 1);
    CHECK(result.stats.lp_iterations == 0);
  }
}

/// Adds a conic knapsack of its own to the model, and returns its worth and, by enumeration, the best.
std::pair<Expression, double> add_knapsack(Model& model, std::mt19937& generator) {
  constexpr int items = 10;
  std::vector<double> sizes, worths;
  std::vector<Expression> spreads;
  Expression load, worth;
  for (int k = 0; k < items; ++k) {
    const Variable take = model.add_binary();
    load += sizes.emplace_back(20.0 + generator() % 30) * take;
    worth += worths.emplace_back(sizes[k] + 0.1 * (generator() % 90)) * take;
    spreads.push_back(0.5 * sizes[k] * take);
  }
  model.add(norm(spreads) <= 170.5 - load);
  double best = 0.0;
  for (int set = 0; set < 1 << items; ++set) {
    double size = 0.0, squares = 0.0, value = 0.0;
    for (int k = 0; k < items; ++k) {
      if ((set >> k & 1) == 0) continue;
      size += sizes[k];
      squares += sizes[k] * sizes[k];
      value += worths[k];
    }
    if (size + 0.5 * std::sqrt(squares) <= 170.5) best = std::max(best, value);
  }
  return {worth, best};
}

TEST_CASE("independent parts are solved apart") {
  std::mt19937 generator(1);
  Model model;
  Expression total;
  double optimum = 0.0;
  for (int part = 0; part < 12; ++part) {
    const auto [worth, best] = add_knapsack(model, generator);
    total += worth;
    optimum += best;
  }
  model.maximize(total);
  for (const std::string& engine : node_engines()) {
    Solver solver(model);
    solver.set("engine", engine);
    solver.set("node_limit", 2000);
    CHECK(expect_optimum(solver, optimum).stats.plugins.at("components").subproblems >= 8);
  }
}

TEST_CASE("the pump breaks its cycles on an equation in general integers") {
  Model model;
  const Variable a = model.add_integer(0, 20);
  const Variable b = model.add_integer(0, 20);
  const Variable c = model.add_integer(0, 20);
  model.add(6 * a + 10 * b + 15 * c == 121);
  model.minimize(a + 2 * b + 4 * c);
  for (const std::string& engine : node_engines()) {
    Solver solver = alone(model, "feasibility_pump", engine);
    expect_find(solver, "feasibility_pump");
  }
}

TEST_CASE("RENS finds the best rounding, and RINS the best point between the incumbent and the relaxation") {
  for (const std::string& engine : node_engines()) {
    Solver rens = alone(four_item_knapsack(), "rens", engine);
    CHECK(expect_find(rens, "rens") == 25);

    Solver rins = alone(four_item_knapsack(), "rins", engine);
    CHECK(rins.solve().x.empty());
    rins.set_start({1, 0, 0, 0});
    CHECK(expect_find(rins, "rins") == 33);
  }
}

TEST_CASE("RINS improves a poor assignment within the cone") {
  const Model model = assignment(2);
  std::vector<double> start(model.num_variables());
  for (int job = 0; job < 12; ++job) start[3 * job + job % 3] = 1.0;
  REQUIRE(model.violation(start).amount == 0.0);
  for (const std::string& engine : node_engines()) {
    Solver solver = alone(model, "rins", engine);
    solver.set_start(start);
    CHECK(expect_find(solver, "rins") < model.objective(start));
  }
}

TEST_CASE("a heuristic without effort never runs") {
  for (const std::string heuristic : {"lock_rounding", "fix_and_solve", "dive", "feasibility_pump", "rens"}) {
    Solver solver = alone(four_item_knapsack(), heuristic, "auto");
    solver.set("heuristics." + heuristic, "auto");
    solver.set("heuristics." + heuristic + ".effort", 0);
    CHECK(solver.solve().x.empty());
  }
}

TEST_CASE("all heuristics at every node agree with enumeration") {
  for (const std::string& engine : node_engines()) {
    for (unsigned seed = 400; seed < 460; ++seed) {
      CAPTURE(engine);
      CAPTURE(seed);
      const RandomModel known = random_model(seed);
      Solver solver(known.model);
      solver.set("engine", engine);
      solver.set("heuristics", "on");
      solver.set("presolve", seed % 2 == 0 ? "on" : "off");
      if (known.optimum) {
        solver.set_debug_solution(known.solution);
        expect_optimum(solver, *known.optimum);
      } else {
        CHECK(to_string(solver.solve().status) == "infeasible");
      }
    }
  }
}

}  // namespace
}  // namespace conecut::testing
