// The engine, where its factors are long in the making or do not fit.

#include <doctest/doctest.h>

#include "instances/random.hpp"
#include "ipm/engine.hpp"

namespace conecut::ipm {
namespace {

/// Boxed columns under random sparse rows, whose factor fills. Its optimum is planted: every column is at a bound that
/// its cost favours, where the rows hold.
struct Filling {
  explicit Filling(int columns) {
    instances::Random random(1);
    std::vector<double> x;
    for (int j = 0; j < columns; ++j) {
      x.push_back(random.integer(0, 1));
      problem.add_column((1.0 - 2.0 * x[j]) * random.thousandths(500, 1000), 0.0, 1.0);
    }
    for (int i = 0; i < columns; ++i) {
      std::vector<Entry> row(5);
      for (Entry& entry : row) entry = {random.integer(0, columns - 1), random.thousandths(-1000, 1000)};
      normalize(row);
      problem.add_row(row, dot(row, x) - 0.1, dot(row, x) + 0.1);
    }
    optimum = problem.objective(x);
  }

  Problem problem;
  double optimum = 0.0;
};

TEST_CASE("a solve that is stopped at any poll ends there, with a valid bound, and the engine stays usable" *
          doctest::test_suite("long")) {
  const Filling filling(1100);
  for (const LinearAlgebra method : {LinearAlgebra::sparse, LinearAlgebra::dense, LinearAlgebra::quasi_definite}) {
    CAPTURE(method);
    Engine engine;
    Settings settings;
    settings.linear_algebra = method;
    for (const int last_poll : {1, 2, 3, 5, 8, 13, 21}) {
      int polls = 0;
      settings.should_stop = [&] { return ++polls >= last_poll; };
      const Solution& solution = engine.solve(filling.problem, settings);
      CHECK(solution.status == Status::interrupted);
      CHECK(polls == last_poll);
      CHECK(solution.bound.value() <= filling.optimum + 1e-6);
    }
    if (method == LinearAlgebra::dense) continue;  // slow
    settings.should_stop = {};
    CHECK(engine.solve(filling.problem, settings).objective == doctest::Approx(filling.optimum).epsilon(1e-6));
  }
}

TEST_CASE("a factor that would pass the memory limit is done without") {
  const Filling filling(5000);  // its factor takes some 30 MB
  MemoryGauge gauge(105.0, [] { return 100e6; });
  Settings settings;
  settings.linear_algebra = LinearAlgebra::sparse;
  settings.memory = &gauge;
  Engine engine;
  const Solution& solution = engine.solve(filling.problem, settings);
  REQUIRE(solution.status == Status::optimal);
  CHECK(solution.objective == doctest::Approx(filling.optimum).epsilon(1e-6));
  CHECK(solution.bound.value() == doctest::Approx(filling.optimum).epsilon(1e-6));
  CHECK_FALSE(gauge.is_spent(0.0));
  CHECK(solution.work < 1'000'000'000);  // one factorisation would take half of that
}

}  // namespace
}  // namespace conecut::ipm
