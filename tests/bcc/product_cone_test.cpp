#include "relaxations/outer/product_cone.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <random>

namespace conecut::bcc {
namespace {

constexpr int levels = 3;
constexpr int tail = 2 * levels;

/// 2 u v >= w^2, where each head is a constant plus a choice among binaries.
Problem product_of_choices(std::mt19937& generator, double most_chosen = 1.0) {
  Problem problem;
  for (int head = 0; head < 2; ++head) {
    std::vector<Entry> count, value;
    for (int level = 0; level < levels; ++level) {
      const int column = problem.add_column(0.0, 0.0, 1.0, true);
      count.push_back({column, 1.0});
      value.push_back({column, std::uniform_real_distribution(-1.0, 9.0)(generator)});
    }
    problem.add_row(count, -infinity, most_chosen);
    problem.add_cone_row(value, 1.0);
  }
  problem.add_cone_row(std::vector<Entry>{{problem.add_column(0.0, -infinity, infinity), 1.0}}, 0.0);
  problem.finish_cone(ConeKind::rotated);
  return problem;
}

double largest_tail(const Problem& problem, std::span<const double> x) {
  return std::sqrt(2.0 * Affine::of_cone_row(problem, 0).at(x) * Affine::of_cone_row(problem, 1).at(x));
}

std::vector<std::vector<double>> corners_of(const Problem& problem) {
  std::vector<std::vector<double>> corners;
  for (int choice = 0; choice < (levels + 1) * (levels + 1); ++choice) {
    std::vector<double>& x = corners.emplace_back(tail + 1);
    const int first = choice / (levels + 1), second = choice % (levels + 1);
    if (first < levels) x[first] = 1.0;
    if (second < levels) x[levels + second] = 1.0;
    x[tail] = largest_tail(problem, x);
  }
  return corners;
}

TEST_CASE("the facets of a product of choices keep every integer point, and cut deeper than tangents") {
  std::mt19937 generator(1);
  for (int trial = 0; trial < 50; ++trial) {
    const Problem problem = product_of_choices(generator);
    const ProductCone cone = ProductCone::find_in(presolve::Structure(problem))[0].value();
    std::vector<double> x(tail + 1);
    for (double& share : x) share = std::uniform_real_distribution(0.0, 1.0 / levels)(generator);
    x[tail] = largest_tail(problem, x);
    std::vector<Affine> cuts;
    REQUIRE(cone.separate(x, 0.0, cuts) > 0.0);

    for (std::vector<double> corner : corners_of(problem)) {
      CHECK(cuts[0].at(corner) >= -1e-12);
      CHECK(cone.separate(corner, 1e-9, cuts) == doctest::Approx(0.0));
      corner[tail] *= -1.01;
      CHECK(cone.separate(corner, 1.0, cuts) > 0.009);
    }
  }
}

TEST_CASE("a head that may pick two levels is no choice") {
  std::mt19937 generator(2);
  CHECK_FALSE(ProductCone::find_in(presolve::Structure(product_of_choices(generator, 2.0)))[0].has_value());

  Problem with_one_set = product_of_choices(generator);
  with_one_set.lower[0] = 1.0;
  with_one_set.row_upper[0] = 2.0;
  CHECK_FALSE(ProductCone::find_in(presolve::Structure(with_one_set))[0].has_value());
}

}  // namespace
}  // namespace conecut::bcc
