#include <cblas.h>
#include <doctest/doctest.h>

#include <cstdlib>
#include <future>
#include <vector>

#include "algebra/blas.hpp"
#include "conecut/solver.hpp"
#include "instances/families.hpp"
#include "ipm/engine.hpp"

namespace conecut::testing {
namespace {

/// The results of job(0), job(1), ..., each from a thread of its own.
template <class Job>
auto at_once(int count, Job job) {
  std::vector<std::future<decltype(job(0))>> futures;
  futures.reserve(count);
  for (int k = 0; k < count; ++k) futures.push_back(std::async(std::launch::async, job, k));
  std::vector<decltype(job(0))> results;
  results.reserve(count);
  for (auto& future : futures) results.push_back(future.get());
  return results;
}

// A vertex cover of a cubic grid, whose normal equations fill in enough to be ordered by nested dissection.
Problem grid_problem(int side) {
  Problem problem;
  const int size = side * side * side;
  for (int j = 0; j < size; ++j) problem.add_column(1 + j % 7, 0, 1);
  for (int j = 0; j < size; ++j) {
    for (const int step : {1, side, side * side}) {
      if (j + step < size) problem.add_row(std::vector<Entry>{{j, 1}, {j + step, 1}}, 1, infinity);
    }
  }
  return problem;
}

TEST_CASE("solvers that run at once give the results of solvers that take turns") {
  const std::vector<Model> models{instances::portfolio(20, 1), instances::facility_location(4, 2),
                                  instances::conic_knapsack(15, 3), instances::round_lot(8, 4),
                                  instances::higher_moment_cardinality(30, 5, {.assets = 10})};
  const auto solve = [&models](int k) {
    Solver solver(models[k / 2]);
    solver.set("engine", k % 2 == 0 ? "ipm" : "auto");
    solver.set("duals", "on");
    return solver.solve();
  };
  const std::vector<Result> results = at_once(2 * static_cast<int>(models.size()), solve);
  for (int k = 0; k < std::ssize(results); ++k) {
    CAPTURE(k);
    const Result alone = solve(k);
    CHECK(to_string(results[k].status) == "optimal");
    CHECK(results[k].x == alone.x);
    CHECK(results[k].nodes == alone.nodes);
    CHECK(results[k].stats.ipm_iterations == alone.stats.ipm_iterations);
    CHECK(results[k].stats.lp_iterations == alone.stats.lp_iterations);
    CHECK(results[k].duals.value().reduced_costs == alone.duals.value().reduced_costs);
  }
}

TEST_CASE("nested dissection repeats on threads, and leaves the random numbers of the process alone") {
  const Problem problem = grid_problem(20);
  const auto iterate = [&problem](int) {
    ipm::Settings settings;
    settings.iteration_limit = 1;
    return ipm::Engine().solve(problem, settings).x;
  };
  srandom(7);
  const long expected = random();
  srandom(7);
  const std::vector<double> alone = iterate(0);
  CHECK(random() == expected);
  for (const std::vector<double>& x : at_once(3, iterate)) CHECK(x == alone);
}

TEST_CASE("OpenBLAS has one thread until the last guard ends") {
  const int before = openblas_get_num_threads();
  openblas_set_num_threads(2);
  const int several = openblas_get_num_threads();
  const auto count_lapses = [](int) {
    int lapses = 0;
    for (int round = 0; round < 200'000; ++round) {
      const SerialLinearAlgebra guard;
      if (openblas_get_num_threads() != 1) ++lapses;
    }
    return lapses;
  };
  CHECK(at_once(4, count_lapses) == std::vector<int>(4));
  CHECK(openblas_get_num_threads() == several);
  openblas_set_num_threads(before);
}

}  // namespace
}  // namespace conecut::testing
