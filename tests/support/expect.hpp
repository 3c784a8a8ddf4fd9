#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "conecut/solver.hpp"
#include "tests/support/feasibility.hpp"

namespace conecut::testing {

/// Solves, and checks all that the status `optimal` promises against a known optimum.
inline Result expect_optimum(Solver& solver, double optimum) {
  Result result = solver.solve();
  REQUIRE(to_string(result.status) == "optimal");
  const double gap = solver.options().number("gap");
  const double tolerance = 1e-5 * (1.0 + std::abs(optimum));
  CHECK(std::abs(*result.objective - optimum) <= gap * std::abs(optimum) + tolerance);
  CHECK(std::abs(*result.objective - result.bound) <= gap * std::abs(*result.objective) + 1e-7);
  CHECK(solver.model().objective_sign() * (result.bound - optimum) <= tolerance);
  CHECK(solver.model().objective(result.x) == doctest::Approx(*result.objective));
  if (solver.options().text("relax") == "off") CHECK(broken_constraint(solver.model(), result.x).empty());
  return result;
}

/// Calls `check` with a solver for each engine, with presolve on and off.
template <class Check>
void for_each_setting(const Model& model, Check check) {
  for (const std::string engine : {"auto", "ipm", "lp", "iterative"}) {
    for (const std::string presolve : {"on", "off"}) {
      CAPTURE(engine);
      CAPTURE(presolve);
      Solver solver(model);
      solver.set("engine", engine);
      solver.set("presolve", presolve);
      check(solver);
    }
  }
}

inline void expect_optimum(const Model& model, double optimum) {
  for_each_setting(model, [optimum](Solver& solver) { expect_optimum(solver, optimum); });
}

inline void expect_status(const Model& model, Status status) {
  for_each_setting(model, [status](Solver& solver) {
    const Result result = solver.solve();
    CHECK(to_string(result.status) == to_string(status));
    CHECK_FALSE(result.objective.has_value());
    if (status == Status::unbounded) CHECK(broken_constraint(solver.model(), result.x).empty());
  });
}

}  // namespace conecut::testing
