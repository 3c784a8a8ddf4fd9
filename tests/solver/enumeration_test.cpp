#include <algorithm>
#include <random>

#include "tests/support/expect.hpp"
#include "tests/support/random_model.hpp"

namespace conecut::testing {
namespace {

void expect_agreement(unsigned seed, const Options& options) {
  CAPTURE(seed);
  const RandomModel known = random_model(seed);
  for (const std::string presolve : {"on", "off"}) {
    CAPTURE(presolve);
    Solver solver(known.model, options);
    solver.set("presolve", presolve);
    if (known.optimum) {
      solver.set_debug_solution(known.solution);
      expect_optimum(solver, *known.optimum);
    } else {
      CHECK(to_string(solver.solve().status) == "infeasible");
    }
  }
}

std::vector<std::string> choices_of(std::string_view name) {
  const Options options;
  return std::ranges::find(options.declared(), name, &Option::name)->choices;
}

TEST_CASE("the defaults agree with enumeration") {
  for (unsigned seed = 0; seed < 150; ++seed) expect_agreement(seed, {});
}

TEST_CASE("every engine agrees with enumeration, with and without cuts and heuristics") {
  for (const std::string& engine : choices_of("engine")) {
    CAPTURE(engine);
    Options options;
    options.set("engine", engine);
    for (unsigned seed = 400; seed < 480; ++seed) {
      options.set("cuts", seed % 2 == 0 ? "off" : "on");
      options.set("heuristics", seed % 4 < 2 ? "off" : "auto");
      options.set("lp.conic_effort", seed % 3 == 0 ? infinity : 0.0);
      expect_agreement(seed, options);
    }
  }
}

TEST_CASE("warm and cold trees agree with enumeration, with cuts and with no memory for open nodes") {
  for (const std::string& method : choices_of("warmstart")) {
    CAPTURE(method);
    Options options;
    options.set("engine", "ipm");
    options.set("warmstart", method);
    for (unsigned seed = 600; seed < 640; ++seed) {
      options.set("cuts", seed % 2 == 0 ? "off" : "on");
      options.set("heuristics", seed % 4 < 2 ? "off" : "auto");
      options.set("warmstart.memory", seed % 5 == 0 ? 0 : 100);
      expect_agreement(seed, options);
    }
  }
}

TEST_CASE("the search on a lifted polyhedron agrees with enumeration, however coarse that is") {
  Options options;
  options.set("lp.approximation", "ben_tal_nemirovski");
  for (unsigned seed = 500; seed < 560; ++seed) {
    options.set("engine", seed % 3 == 0 ? "iterative" : "lp");
    options.set("lp.accuracy", seed % 2 == 0 ? 0.5 : 1e-3);
    expect_agreement(seed, options);
  }
}

TEST_CASE("every branching rule under every search rule agrees with enumeration") {
  unsigned seed = 1000;
  for (const std::string& branching : choices_of("branching")) {
    for (const std::string& search : choices_of("search")) {
      CAPTURE(branching);
      CAPTURE(search);
      Options options;
      options.set("branching", branching);
      options.set("search", search);
      for (const char* heuristics : {"off", "off", "auto"}) {
        options.set("heuristics", heuristics);
        expect_agreement(seed++, options);
      }
    }
  }
}

TEST_CASE("restarts keep the optimum of knapsacks, which dynamic programming gives") {
  int restarts = 0;
  for (unsigned seed = 0; seed < 25; ++seed) {
    std::mt19937 generator(seed);
    constexpr int capacity = 4000;
    std::vector<double> best(capacity + 1);
    Model model;
    Expression weight, value;
    for (int item = 0; item < 50; ++item) {
      const int size = 50 + static_cast<int>(generator() % 250);
      const double price = 0.5 * size + static_cast<double>(generator() % 10000) / 97.0;
      const Variable taken = model.add_binary();
      weight += size * taken;
      value += price * taken;
      for (int room = capacity; room >= size; --room) best[room] = std::max(best[room], best[room - size] + price);
    }
    model.add(weight <= capacity);
    model.maximize(value);
    Solver solver(model);
    solver.set("gap", 0.0);
    solver.set_log([&restarts](std::string_view line) { restarts += line.starts_with("Restarting"); });
    expect_optimum(solver, best[capacity]);
  }
  CHECK(restarts > 0);
}

TEST_CASE("heuristics at every node agree with enumeration") {
  Options options;
  options.set("heuristics", "on");
  for (unsigned seed = 200; seed < 230; ++seed) expect_agreement(seed, options);
}

TEST_CASE("a wide gap leaves the bound valid") {
  Options options;
  options.set("gap", 0.3);
  for (unsigned seed = 300; seed < 340; ++seed) {
    const RandomModel known = random_model(seed);
    if (!known.optimum) continue;
    const Result result = Solver(known.model, options).solve();
    CHECK(result.status == Status::optimal);
    CHECK(known.model.objective_sign() * (result.bound - *known.optimum) <= 1e-6);
    CHECK(std::abs(*result.objective - result.bound) <= 0.3 * std::abs(*result.objective) + 1e-7);
  }
}

}  // namespace
}  // namespace conecut::testing
