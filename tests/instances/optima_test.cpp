#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "conecut/solver.hpp"
#include "instances/families.hpp"
#include "instances/market.hpp"
#include "instances/random.hpp"

namespace conecut::instances {
namespace {

double optimum(const Model& model) { return Solver(model).solve().objective.value_or(infinity); }

doctest::Approx about(double value) { return doctest::Approx(value).epsilon(2e-4); }

double variance(const Market& market, const std::vector<double>& weights) {
  double total = 0.0;
  for (const auto& row : market.risk_factor) {
    double exposure = 0.0;
    for (int j = 0; j < std::ssize(row); ++j) exposure += row[j] * weights[j];
    total += exposure * exposure;
  }
  return total;
}

double least_variance_in_lots(const Market& market, std::vector<double> weights, double cash, double earned) {
  const auto asset = weights.size();
  if (asset == market.prices.size()) {
    return earned + 2.0 * cash >= (market.mean_return() + 2.0) / 2.0 - 1e-9 ? variance(market, weights) : infinity;
  }
  double least = infinity;
  weights.push_back(0.0);
  for (int lots = 0; (weights[asset] = lots * market.prices[asset] / 500.0) <= cash + 1e-9; ++lots) {
    const double gain = weights[asset] * market.returns[asset];
    least = std::min(least, least_variance_in_lots(market, weights, cash - weights[asset], earned + gain));
  }
  return least;
}

/// Solves the continuous problem on each set of assets that `is_allowed` takes, as a mask of bits.
double least_on_subsets(const Model& model, bool (*is_allowed)(unsigned)) {
  const int assets = model.problem().num_integers();
  double least = infinity;
  for (unsigned held = 0; held < 1U << assets; ++held) {
    if (!is_allowed(held)) continue;
    Model fixed = model;
    for (int j = 0; j < assets; ++j) fixed.set_bounds(fixed.variable(j), held >> j & 1U, held >> j & 1U);
    least = std::min(least, optimum(fixed));
  }
  return least;
}

TEST_CASE("the smallest model of each family has an optimum") {
  for (const Family& family : families()) {
    for (unsigned seed = 0; seed < 5; ++seed) CHECK(optimum(family.generate(family.min_size, seed)) < infinity);
  }
}

TEST_CASE("a market has the returns and deviations of shares") {
  const Market market(40, 1);
  for (int j = 0; j < 40; ++j) {
    std::vector<double> alone(40);
    alone[j] = 1.0;
    CHECK(std::abs(10.0 * std::sqrt(variance(market, alone)) - 34.0) <= 18.0);
    CHECK(std::abs(market.returns[j] - 9.0) <= 5.0);
  }
}

TEST_CASE("both round-lot formulations find the best of all purchases") {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const double least = least_variance_in_lots({4, seed}, {}, 1.0, 0.0);
    CHECK(optimum(round_lot(4, seed)) == about(least));
    CHECK(optimum(round_lot_weights(4, seed)) == about(least));
  }
}

TEST_CASE("every formulation of a limit on holdings finds the best allowed subset") {
  using enum Formulation;
  const double of_three =
      least_on_subsets(cardinality(7, 1, linear), [](unsigned held) { return std::popcount(held) == 3; });
  const double of_two_pairs = least_on_subsets(diversification(7, 1, linear), [](unsigned held) {
    return std::popcount(held & 0x55U) == 2 && std::popcount(held & 0xAAU) == 2;
  });
  for (const Formulation formulation : {linear, quadratic, mixed, bound}) {
    CHECK(optimum(cardinality(7, 1, formulation)) == about(of_three));
    CHECK(optimum(diversification(7, 1, formulation)) == about(of_two_pairs));
  }
}

TEST_CASE("mean-risk with a limit on holdings finds the best pair") {
  for (const auto generate : {mean_risk_cardinality, mean_risk_correlated}) {
    const double least =
        least_on_subsets(generate(7, 1, {.share = 1.0}), [](unsigned held) { return std::popcount(held) <= 2; });
    CHECK(optimum(generate(7, 1, {.share = 0.3})) == about(least));
  }
}

TEST_CASE("a higher-moment portfolio with a limit on holdings finds the best pair") {
  for (const char* measure : {"hmcr", "smcr", "hmd", "smd", "cvar", "variance"}) {
    CAPTURE(measure);
    Shape shape{.assets = 5, .measure = measure, .alpha = 0.5, .holdings = 5};
    const double least = least_on_subsets(higher_moment_cardinality(24, 1, shape),
                                          [](unsigned held) { return std::popcount(held) == 2; });
    shape.holdings = 2;
    CHECK(optimum(higher_moment_cardinality(24, 1, shape)) / least == about(1.0));
  }
}

TEST_CASE("a least return out of reach is lowered to the best asset's") {
  CHECK(optimum(higher_moment(24, 1, {.assets = 5, .least_return = 1.0})) < infinity);
}

TEST_CASE("pooling finds the best assignment of the indivisible securities") {
  const Model model = pooling(3, 1, {.pools = 2, .side_rows = 2});
  double most = 0.0;
  for (unsigned assigned = 0; assigned < 1U << 6; ++assigned) {
    Model fixed = model;
    for (int j = 0; j < 6; ++j) fixed.set_bounds(fixed.variable(j), assigned >> j & 1U, assigned >> j & 1U);
    most = std::max(most, Solver(fixed).solve().objective.value_or(0.0));
  }
  CHECK(most > 0.0);
  CHECK(optimum(model) == about(most));
}

TEST_CASE("Steiner trees of a triangle, a square and a line have their known lengths") {
  using std::numbers::sqrt3;
  CHECK(optimum(steiner_tree({{0, 0}, {1, 0}, {0.5, sqrt3 / 2}})) == about(sqrt3));
  CHECK(optimum(steiner_tree({{0, 0}, {1, 1}, {1, 0}, {0, 1}})) == about(1 + sqrt3));
  CHECK(optimum(steiner_tree({{0, 0}, {3, 0}, {1, 0}, {4, 0}, {2, 0}})) == about(4));
}

TEST_CASE("a turbine is balanced by the best of all orders of its blades") {
  Random random(2);
  const std::complex<double> disc{random.thousandths(-2000, 2000), random.thousandths(-2000, 2000)};
  std::vector<double> deviations(5);
  for (double& deviation : deviations) deviation = random.thousandths(-5000, 5000);
  std::ranges::sort(deviations);
  double least = infinity;
  do {
    std::complex<double> imbalance = disc;
    for (int slot = 0; slot < 5; ++slot) imbalance += deviations[slot] * std::polar(1.0, 0.4 * std::numbers::pi * slot);
    least = std::min(least, std::abs(imbalance));
  } while (std::ranges::next_permutation(deviations).found);
  CHECK(optimum(turbine(5, 2)) == about(least));
}

}  // namespace
}  // namespace conecut::instances
