#include "ipm/semidefinite.hpp"

#include <doctest/doctest.h>

#include <numbers>
#include <stdexcept>

namespace conecut::ipm {
namespace {

using doctest::Approx;
constexpr double pi = std::numbers::pi;

// The matrix with these constants, and `sign` times a column on each entry of its diagonal.
template <class Constant, class Column>
MatrixInequality with_diagonal(int order, Constant constant, double sign, Column column) {
  MatrixInequality inequality;
  inequality.order = order;
  for (int i = 0; i < order; ++i) {
    for (int j = 0; j < i; ++j) inequality.add_entry({}, constant(i, j));
    inequality.add_entry(std::array{Entry{column(i), sign}}, constant(i, i));
  }
  return inequality;
}

Problem free_columns(int count, double cost) {
  Problem problem;
  for (int j = 0; j < count; ++j) problem.add_column(cost, -infinity, infinity);
  return problem;
}

double second_difference(int i, int j) { return i == j ? 2.0 : i == j + 1 ? -1.0 : 0.0; }
int first_column(int) { return 0; }
int own_column(int i) { return i; }

TEST_CASE("the largest shift that leaves a matrix semidefinite is its least eigenvalue, and the dual its eigenvector") {
  for (const int order : {1, 2, 7, 60}) {
    CAPTURE(order);
    const auto solution = solve_semidefinite(free_columns(1, -1.0),
                                             std::array{with_diagonal(order, second_difference, -1.0, first_column)});
    REQUIRE(solution.status == Status::optimal);
    const double angle = pi / (order + 1);
    CHECK(solution.x[0] == Approx(2.0 - 2.0 * std::cos(angle)).epsilon(1e-7));
    for (int i = 0; i < order; ++i) {
      const double product = 2.0 / (order + 1) * std::sin(angle) * std::sin((i + 1) * angle);
      CHECK(solution.matrix_duals[0](i, 0) == Approx(product).epsilon(1e-5));
    }
  }
}

TEST_CASE("the largest diagonal that can leave a diagonal plus a matrix of rank one is that diagonal") {
  const auto matrix = [](int i, int j) { return (i == j ? 1.0 + i : 0.0) + (2.0 + 0.1 * i) * (2.0 + 0.1 * j); };
  const auto solution =
      solve_semidefinite(free_columns(8, -1.0), std::array{with_diagonal(8, matrix, -1.0, own_column)});
  REQUIRE(solution.status == Status::optimal);
  for (int i = 0; i < 8; ++i) CHECK(solution.x[i] == Approx(1.0 + i).epsilon(1e-5));
}

TEST_CASE("the max-cut bound of an odd cycle has its closed form") {
  for (const int order : {3, 5, 21}) {
    const auto minus_quarter_laplacian = [=](int i, int j) {
      return i - j == order - 1 ? 0.25 : -0.25 * second_difference(i, j);
    };
    const auto solution = solve_semidefinite(
        free_columns(order, 1.0), std::array{with_diagonal(order, minus_quarter_laplacian, 1.0, own_column)});
    REQUIRE(solution.status == Status::optimal);
    CHECK(solution.objective == Approx(0.5 * order * (1.0 + std::cos(pi / order))).epsilon(1e-7));
  }
}

TEST_CASE("a matrix inequality combines with rows, bounds and cones") {
  // x0 x1 >= 1 and x1 = 4 x0 give x1 = 2. Then x2 >= x1^2 and x3 >= ||(x2, x4)|| with x4 >= 3 give x3 = 5.
  Problem problem = free_columns(5, 0.0);
  problem.cost[3] = 1.0;
  problem.lower[4] = 3.0;
  problem.add_row(std::array{Entry{0, 4.0}, Entry{1, -1.0}}, 0.0, 0.0);
  problem.add_cone_row(std::array{Entry{2, 1.0}}, 0.0);
  problem.add_cone_row({}, 0.5);
  problem.add_cone_row(std::array{Entry{1, 1.0}}, 0.0);
  problem.finish_cone(ConeKind::rotated);
  for (const int j : {3, 2, 4}) problem.add_cone_row(std::array{Entry{j, 1.0}}, 0.0);
  problem.finish_cone(ConeKind::quadratic);
  const auto solution = solve_semidefinite(problem, std::array{with_diagonal(
                                                        2, [](int i, int j) { return i - j; }, 1.0, own_column)});
  REQUIRE(solution.status == Status::optimal);
  CHECK(solution.objective == Approx(5.0).epsilon(1e-7));
  CHECK(solution.reduced_costs[4] == Approx(0.6).epsilon(1e-4));
  CHECK(solution.cone_duals[0] == Approx(0.8).epsilon(1e-4));
  CHECK(solution.row_duals[0] == Approx(-1.6).epsilon(1e-4));
}

TEST_CASE("a semidefinite solve reports rays, interruptions and misshapen input") {
  std::array shift{with_diagonal(3, second_difference, -1.0, first_column)};
  Problem problem = free_columns(1, 1.0);
  CHECK(solve_semidefinite(problem, shift).status == Status::unbounded);
  problem.lower[0] = 1.0;
  CHECK(solve_semidefinite(problem, shift).status == Status::infeasible);
  Settings settings;
  settings.should_stop = [] { return true; };
  CHECK(solve_semidefinite(problem, shift, settings).status == Status::interrupted);
  CHECK_THROWS_AS(solve_semidefinite(Problem(), shift), std::invalid_argument);
  shift[0].order = 4;
  CHECK_THROWS_AS(solve_semidefinite(problem, shift), std::invalid_argument);
}

}  // namespace
}  // namespace conecut::ipm
