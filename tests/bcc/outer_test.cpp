#include <doctest/doctest.h>

#include <cmath>
#include <random>

#include "bcc/cut_pool/cut_pool.hpp"
#include "cones/norm_view.hpp"
#include "ipm/engine.hpp"
#include "lp/simplex.hpp"
#include "relaxations/outer/approximation.hpp"

namespace conecut::bcc {
namespace {

/// Minimises a random c'x over the unit ball, which gives -||c||.
Problem unit_ball(ConeKind kind, int size, unsigned seed) {
  std::mt19937 generator(seed);
  Problem problem;
  problem.add_cone_row({}, kind == ConeKind::rotated ? 0.25 : 1.0);
  if (kind == ConeKind::rotated) problem.add_cone_row({}, 2.0);
  for (int j = 0; j < size; ++j) {
    const double cost = std::uniform_real_distribution(-1.0, 1.0)(generator);
    problem.add_cone_row(std::vector<Entry>{{problem.add_column(cost, -infinity, infinity), 1.0}}, 0.0);
  }
  problem.finish_cone(kind);
  return problem;
}

double solve_with(lp::Simplex& simplex, std::vector<Row>& rows) {
  for (const Row& row : rows) simplex.add_row(row.terms, row.lower, row.upper);
  rows.clear();
  REQUIRE(simplex.solve() == lp::Status::optimal);
  return simplex.objective();
}

template <class Check>
void for_each_ball(Check check) {
  for (const ConeKind kind : {ConeKind::quadratic, ConeKind::rotated}) {
    for (const int size : {1, 2, 3, 7, 30}) {
      CAPTURE(size);
      const Problem problem = unit_ball(kind, size, size);
      check(problem, -length(problem.cost));
    }
  }
}

TEST_CASE("tangents at the LP's points close in on the optimum from below") {
  for_each_ball([](const Problem& problem, double optimum) {
    OuterApproximation approximation(problem, {});
    lp::Simplex simplex(approximation.linear());
    std::vector<Row> rows;
    approximation.add_first_cuts(rows);
    double objective = -infinity;
    for (int round = 0; round < 40 && !rows.empty(); ++round) {
      objective = solve_with(simplex, rows);
      CHECK(objective <= optimum + 1e-7);
      approximation.separate(simplex.x(), 1e-5, rows);
    }
    CHECK(objective == doctest::Approx(optimum).epsilon(2e-5));
  });
}

TEST_CASE("the tangents of an optimal dual alone give the optimum") {
  for_each_ball([](const Problem& problem, double optimum) {
    OuterApproximation approximation(problem, {});
    lp::Simplex simplex(approximation.linear());
    std::vector<Row> rows;
    approximation.add_first_cuts(rows);
    approximation.add_dual_cuts(ipm::Engine().solve(problem).cone_duals, rows);
    CHECK(solve_with(simplex, rows) == doctest::Approx(optimum).epsilon(1e-5));
  });
}

TEST_CASE("the dual gives the right tangent at the apex") {
  // min t - 0.6 a - 0.7 b over t >= ||a, b|| is 0, at the apex. The tangents along the axes leave it unbounded.
  Problem problem;
  for (const double cost : {1.0, -0.6, -0.7}) {
    problem.add_cone_row(std::vector<Entry>{{problem.add_column(cost, -infinity, infinity), 1.0}}, 0.0);
  }
  problem.finish_cone(ConeKind::quadratic);
  OuterApproximation approximation(problem, {});
  lp::Simplex simplex(approximation.linear());
  std::vector<Row> rows;
  approximation.add_first_cuts(rows);
  approximation.add_dual_cuts(ipm::Engine().solve(problem).cone_duals, rows);
  CHECK(solve_with(simplex, rows) == doctest::Approx(0.0));
}

TEST_CASE("a lifted polyhedron holds its cone and keeps its accuracy") {
  for (const double accuracy : {0.1, 1e-4}) {
    for (const int size : {1, 2, 5, 16}) {
      const Problem problem = unit_ball(ConeKind::quadratic, size, size);
      const OuterApproximation approximation(
          problem, {.approximation = Approximation::lifted_polyhedron, .polyhedron_accuracy = accuracy});
      lp::Simplex simplex(approximation.linear());
      REQUIRE(simplex.solve() == lp::Status::optimal);
      CHECK(simplex.objective() <= -length(problem.cost) + 1e-7);
      CHECK(length(simplex.x().first(size)) <= 1.0 + accuracy + 1e-6);
    }
  }
}

TEST_CASE("a conic cut stands in for the cone that it replaces, and leaves the pool's force when slack") {
  Problem problem = unit_ball(ConeKind::quadratic, 3, 1);
  ConeBlock half{ConeKind::quadratic, problem.cone_rows, {0.5, 0.0, 0.0, 0.0}, 0};
  ActiveCuts active;
  CutPool pool(active, 3);
  pool.enforce(half);
  append_to(problem, half);
  drop_replaced_cones(problem, active.global());
  CHECK(problem.cone_rows.nonzeros() == 3);
  CHECK(ipm::Engine().solve(problem).objective == doctest::Approx(-0.5 * length(problem.cost)));

  pool.retire_slack(std::vector{0.5, 0.0, 0.0}, 0);
  CHECK(active.global().size() == 1);
  pool.retire_slack(std::vector{0.1, 0.0, 0.0}, 0);
  CHECK(active.global().empty());
  pool.recall_violated(std::vector{0.9, 0.0, 0.0});
  std::vector<Cut> local;
  CHECK(pool.select(1, local) == 1);
}

TEST_CASE("the pool takes deep cuts, holds back parallel ones, and recalls those that it retired") {
  ActiveCuts active;
  CutPool pool(active, 2);
  const std::vector<double> outside{2.0, 2.0};
  pool.propose(Row{{{0, 1.0}, {1, 0.01}}, -infinity, 1.5}, Scope::global, outside);
  pool.propose(Row{{{0, 1.0}}, -infinity, 1.0}, Scope::global, outside);
  pool.propose(Row{{{1, 1.0}}, -infinity, 1.8}, Scope::local, outside);
  std::vector<Cut> local;
  CHECK(pool.select(10, local) == 2);
  REQUIRE(active.global().size() == 1);
  CHECK(std::get<Row>(*active.global()[0]).upper == 1.0);
  CHECK(local.size() == 1);

  const std::vector<double> inside{0.0, 0.0};
  pool.retire_slack(inside, 1);
  CHECK(active.global().size() == 1);
  pool.retire_slack(inside, 1);
  CHECK(active.global().empty());

  pool.recall_violated(outside);
  CHECK(pool.select(10, local) == 1);
  for (int call = 0; call < 100; ++call) pool.recall_violated(inside);
  pool.recall_violated(outside);
  CHECK(pool.select(10, local) == 0);
}

}  // namespace
}  // namespace conecut::bcc
