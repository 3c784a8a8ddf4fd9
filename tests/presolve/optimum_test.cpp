#include <doctest/doctest.h>

#include <algorithm>

#include "ipm/engine.hpp"
#include "model/check.hpp"
#include "presolve/presolve.hpp"
#include "tests/presolve/random_problem.hpp"

namespace conecut::testing {
namespace {

TEST_CASE("continuous problems have the same optimum with and without presolve") {
  ipm::Engine plain_engine;
  ipm::Engine reduced_engine;
  int compared = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, {.integer_share = 0}).problem;
    const presolve::Result result = presolve::run(problem, {});
    REQUIRE_FALSE(result.infeasible);
    const ipm::Solution& plain = plain_engine.solve(problem);
    const ipm::Solution& reduced = reduced_engine.solve(result.problem);
    if (plain.status != ipm::Status::optimal || reduced.status != ipm::Status::optimal) continue;
    ++compared;
    // Where there is no interior, a residual of 1e-8 moves the optimum by about its square root.
    CHECK(reduced.objective == doctest::Approx(plain.objective).epsilon(3e-3));
    const double before = worst_violation(result.problem, reduced.x, Integrality::relaxed).amount;
    const double after = worst_violation(problem, result.postsolve.restore(reduced.x), Integrality::relaxed).amount;
    CHECK(after <= 100 * std::max(before, 1e-8));
  }
  CHECK(compared > 200);
}

}  // namespace
}  // namespace conecut::testing
