#include <doctest/doctest.h>

#include <vector>

#include "cones/cone_type.hpp"
#include "model/affine.hpp"
#include "presolve/lattice/reformulation.hpp"
#include "presolve/presolve.hpp"

namespace conecut {
namespace {

/// Minimises t >= ||x, max(y, 0), w||_3 with x >= 2, behind a quadratic cone that presolve removes.
struct CubicNorm {
  CubicNorm() {
    add_cone(ConeKind::quadratic, {{{}, 100.0}, Affine::of_column(x)}, {});
    add_cone(ConeKind::p_norm, {Affine::of_column(t), Affine::of_column(x), Affine::of_column(y), Affine::of_column(w)},
             parameters);
  }

  void add_cone(ConeKind kind, const std::vector<Affine>& entries, const std::vector<double>& values) {
    for (const auto& [terms, constant] : entries) problem.add_cone_row(terms, constant);
    finish_cone(problem, kind, values);
  }

  void check_cone_of(const Problem& reduced) const {
    REQUIRE_FALSE(reduced.cones.empty());
    CHECK(reduced.cones.back().kind == ConeKind::p_norm);
    const auto kept = ConeShape::parameters_of(reduced, reduced.cones.back());
    CHECK(std::vector(kept.begin(), kept.end()) == parameters);
  }

  std::vector<double> parameters{3.0, 0.0, 1.0, 0.0};
  Problem problem;
  int t = problem.add_column(1.0, 0.0, infinity);
  int x = problem.add_column(0.0, 2.0, 5.0);
  int y = problem.add_column(0.0, -7.0, 4.0);
  int w = problem.add_column(0.0, -6.0, 4.0);
};

TEST_CASE_FIXTURE(CubicNorm, "a p-norm keeps its parameters, and only its one-sided entries are pushed down") {
  const presolve::Result result = presolve::run(problem, {});
  CHECK(result.problem.num_cones() == 1);
  check_cone_of(result.problem);
  REQUIRE(result.problem.num_columns() == 3);
  CHECK(result.postsolve.restore(std::vector{2.0, 2.0, 0.0}) == std::vector{2.0, 2.0, -7.0, 0.0});
}

TEST_CASE_FIXTURE(CubicNorm, "a constant p-norm is judged by its own exponent") {
  problem.upper[x] = problem.lower[w] = problem.upper[w] = 2.0;
  problem.lower[t] = problem.upper[t] = 2.6;  // between the 3-norm and the 2-norm of (2, 2)
  const presolve::Result result = presolve::run(problem, {});
  CHECK_FALSE(result.infeasible);
  CHECK(result.problem.cones.empty());
  problem.lower[t] = problem.upper[t] = 2.5;
  CHECK(presolve::run(problem, {}).infeasible);
}

TEST_CASE_FIXTURE(CubicNorm, "a change of lattice basis keeps a p-norm") {
  for (const int j : {y, w}) {
    problem.integer[j] = true;
    problem.lower[j] = -infinity;
    problem.upper[j] = infinity;
  }
  problem.add_row(std::vector<Entry>{{y, 7.0}, {w, -5.0}}, 1.0, 1.0);
  const auto result = presolve::lattice::reformulate(problem, {});
  REQUIRE(result);
  check_cone_of(result->problem);
}

}  // namespace
}  // namespace conecut
