#include "proof/safe_bound.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <random>
#include <vector>

namespace conecut::proof {
namespace {

ProvedBound bound_from(const Problem& problem, std::vector<double> rows, std::vector<double> cones,
                       const std::vector<double>& solution = {}) {
  Lagrangian lagrangian;
  lagrangian.start(problem.cost, problem.cost_offset);
  lagrangian.add_constraints(problem, rows, cones);
  return safe_bound(lagrangian, {problem.lower, problem.upper}, solution);
}

bool refuted_by(const Problem& problem, std::vector<double> rows) {
  Lagrangian lagrangian;
  lagrangian.start_without_objective(problem.num_columns());
  lagrangian.add_constraints(problem, rows, {});
  return safe_bound(lagrangian, {problem.lower, problem.upper}).proves_infeasibility();
}

/// min -3x - 4y in the disc of radius 2, whose optimum is -10.
Problem disc(double reach_of_box) {
  Problem problem;
  for (const double cost : {-3.0, -4.0}) problem.add_column(cost, -reach_of_box, reach_of_box);
  problem.add_cone_row({}, 2.0);
  for (const int j : {0, 1}) problem.add_cone_row(std::vector<Entry>{{j, 1.0}}, 0.0);
  problem.finish_cone(ConeKind::quadratic);
  return problem;
}

TEST_CASE("optimal multipliers prove the optimum, with no assumption") {
  const ProvedBound bound = bound_from(disc(infinity), {}, {5, -3, -4});
  CHECK(bound.value() == -10);
  CHECK_FALSE(bound.assumes_reach());
}

TEST_CASE("no multipliers prove more than the optimum, in or outside the dual cone") {
  Problem problem = disc(50);
  problem.add_row(std::vector<Entry>{{0, 1.0}, {1, 1.0}}, -infinity, 7);
  std::mt19937 generator(1);
  std::normal_distribution<double> normal;
  for (int trial = 0; trial < 2000; ++trial) {
    const double error = std::pow(10.0, 1 - trial % 12);
    const auto near = [&](double value) { return value + error * normal(generator); };
    const double bound = bound_from(problem, {near(0)}, {near(5), near(-3), near(-4)}).value();
    REQUIRE(bound <= -10 + 1e-12);
    REQUIRE(bound >= -10 - 1000 * error);
  }
}

TEST_CASE("a residual on a column without a bound is charged at the reach, and only beside a solution") {
  const std::vector<double> inexact{5, -3 + 1e-8, -4};
  CHECK(bound_from(disc(infinity), {}, inexact).value() == -infinity);
  const ProvedBound bound = bound_from(disc(infinity), {}, inexact, {1.2, 1.6});
  CHECK(bound.assumes_reach());
  CHECK(std::abs(bound.value() - (-10 - 1e-8 * reach * 1.2)) < 1e-12);
}

TEST_CASE("a tiny cost that no multiplier answers is not taken for an error") {
  Problem problem = disc(infinity);
  problem.add_column(-1e-10, 0, infinity);
  CHECK(bound_from(problem, {}, {5, -3, -4}, {1.2, 1.6, 0}).value() == -infinity);
  problem.upper[2] = 1e10;
  CHECK(bound_from(problem, {}, {5, -3, -4}, {1.2, 1.6, 0}).value() == doctest::Approx(-11));
}

TEST_CASE("a ray proves infeasibility only if the box cannot make up for what it leaves") {
  Problem problem;
  problem.add_column(0, 0, infinity);
  problem.add_column(0, 0, 0.5e6);
  problem.add_row(std::vector<Entry>{{0, 1.0}, {1, 1e-6}}, 2, infinity);
  problem.add_row(std::vector<Entry>{{0, 1.0}}, -infinity, 1);
  CHECK(refuted_by(problem, {1, -1}));
  CHECK_FALSE(refuted_by(problem, {-1, 1}));
  for (const double upper : {1e6, infinity}) {
    problem.upper[1] = upper;
    CHECK_FALSE(refuted_by(problem, {1, -1}));
  }
}

TEST_CASE("a row of whole numbers is refuted by one unit, however large it is") {
  const std::vector<Entry> terms{{0, 1e14}};
  const std::vector<double> one{1};
  CHECK(refutes(terms, 1, 1e14 - 1, {one, one}));
  CHECK_FALSE(refutes(terms, 1, 1e14, {one, one}));
}

}  // namespace
}  // namespace conecut::proof
