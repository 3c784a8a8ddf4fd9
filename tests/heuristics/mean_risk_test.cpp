#include <algorithm>
#include <bit>
#include <cmath>

#include "heuristics/mean_risk/mean_risk.hpp"
#include "instances/families.hpp"
#include "instances/random.hpp"
#include "tests/support/expect.hpp"

namespace conecut::heuristics {
namespace {

using instances::Random;

/// The best amounts of a set of assets, given as a mask of bits. The optimality conditions make the risk a fixed
/// point, which bisection finds.
double value_of_set(const FixedChargeProblem& problem, unsigned held) {
  double low = 0.0;
  double high = 1e3;
  double value = 0.0;
  for (int step = 0; step < 50; ++step) {
    const double risk = (low + high) / 2.0;
    double variance = problem.base_variance;
    value = 0.0;
    for (int j = 0; j < std::ssize(problem.assets); ++j) {
      if ((held >> j & 1U) == 0) continue;
      const Asset& asset = problem.assets[j];
      const double amount = std::clamp(-asset.loss * risk / asset.variance, 0.0, 1.0);
      variance += asset.variance * amount * amount;
      value += asset.charge + asset.loss * amount;
    }
    value += std::sqrt(variance);
    (std::sqrt(variance) > risk ? low : high) = risk;
  }
  return value;
}

double enumerated_optimum(const FixedChargeProblem& problem, int limit) {
  double least = infinity;
  for (unsigned held = 0; held < 1U << problem.assets.size(); ++held) {
    if (std::popcount(held) <= limit) least = std::min(least, value_of_set(problem, held));
  }
  return least;
}

FixedChargeProblem random_assets(int count, Random& random) {
  FixedChargeProblem problem;
  problem.base_variance = std::max(0.0, random.thousandths(-4000, 4000));
  for (int j = 0; j < count; ++j) {
    problem.assets.push_back(
        {random.thousandths(-100, 900), random.thousandths(-2000, 200), random.thousandths(100, 9000)});
  }
  return problem;
}

/// The problem as a model, whose amounts are shifted, scaled and reversed, and some of whose binaries are complemented.
Model disguised(const FixedChargeProblem& problem, int limit, Random& random) {
  Model model;
  Expression objective;
  Expression count;
  std::vector<Expression> deviations{Expression(std::sqrt(problem.base_variance))};
  for (const Asset& asset : problem.assets) {
    const double shift = random.thousandths(-2000, 2000);
    const double scale = random.thousandths(100, 9000);
    const Expression amount = random.integer(0, 1) == 0 ? scale * (model.add_variable(shift) - shift)
                                                        : scale * (shift - model.add_variable(-infinity, shift));
    const Variable binary = model.add_binary();
    const Expression held = random.integer(0, 1) == 0 ? Expression(binary) : 1.0 - binary;
    model.add(7.0 * held >= 7.0 * amount);
    count += held;
    objective += asset.charge * held + asset.loss * amount;
    deviations.push_back(std::sqrt(asset.variance) * amount);
  }
  std::ranges::reverse(deviations);
  const Variable risk = model.add_variable();
  model.add(norm(deviations) <= 1.0 - 3.0 * risk);
  model.add(-0.3 * count >= -0.3 * limit);
  model.minimize(objective + 1.0 - 3.0 * risk);
  return model;
}

/// The objective of the point that the structure gives, which must be feasible.
double recognized_value(const Model& model) {
  const Problem& problem = model.problem();
  const std::vector<double> origin(problem.num_columns());
  const auto structure = recognize_mean_risk(presolve::Structure(problem), origin);
  if (!structure) return infinity;
  const Holdings holdings = limited_holdings(structure->relaxation, structure->limit);
  const std::vector<double> point = with_holdings(problem, *structure, holdings, origin);
  CHECK(model.violation(point).amount <= 1e-9);
  return problem.objective(point);
}

TEST_CASE("the sweep finds the best of all sets of assets") {
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const FixedChargeProblem problem = random_assets(trial % 8, random);
    CHECK(optimal_holdings(problem).objective == doctest::Approx(enumerated_optimum(problem, 8)).epsilon(1e-9));
  }
}

TEST_CASE("an asset held in part may beat one with a better ratio of net loss to variance") {
  // The ratios are -0.39 and -0.299, but no prefix of that order is optimal.
  const FixedChargeProblem problem{{{10.0, -10.39, 1.0}, {0.001, -0.3, 1.0}}, 1.0};
  const Holdings holdings = optimal_holdings(problem);
  CHECK(holdings.held == std::vector{false, true});
  CHECK(holdings.objective == doctest::Approx(0.001 + std::sqrt(1.0 - 0.09)));
}

TEST_CASE("an asset without risk is held in full if it gains") {
  CHECK(optimal_holdings({{{1.0, -3.0, 0.0}, {0.0, -0.5, 1.0}, {2.0, -1.0, 0.0}}, 0.0}).objective == -2.0);
}

TEST_CASE("mean-risk is recognised however it is scaled, shifted and complemented") {
  Random random(2);
  for (int trial = 0; trial < 100; ++trial) {
    const FixedChargeProblem problem = random_assets(6, random);
    CHECK(recognized_value(disguised(problem, 6, random)) == doctest::Approx(enumerated_optimum(problem, 6)));
    const double limited = recognized_value(disguised(problem, 2, random));
    CHECK(limited == doctest::Approx(limited_holdings(problem, 2).objective));
    CHECK(limited >= enumerated_optimum(problem, 2) - 1e-9);
  }
}

TEST_CASE("binaries under the norm are held whole") {
  Model model;
  const Variable a = model.add_binary();
  const Variable b = model.add_binary();
  const Variable c = model.add_binary();
  const Variable risk = model.add_variable();
  model.add(norm({3.0 * a, 4.0 * b, 12.0 * c}) <= risk);
  model.minimize(risk - 2.5 * a - 3.5 * b - 7.0 * c);
  CHECK(recognized_value(model) == doctest::Approx(5.0 - 6.0));
}

TEST_CASE("other cones are not taken for mean-risk") {
  CHECK(recognized_value(instances::conic_knapsack(8, 1)) == infinity);
  CHECK(recognized_value(instances::facility_location(3, 1)) == infinity);
  CHECK(recognized_value(instances::turbine(4, 1)) == infinity);
}

TEST_CASE("the tree reaches the sweep's optimum of generated fixed-charge problems") {
  for (const double confidence : {0.9, 0.95, 0.975}) {
    for (unsigned seed = 0; seed < 3; ++seed) {
      const Model model = instances::mean_risk_fixed(12, seed, {.confidence = confidence});
      Solver solver(model);
      solver.set("heuristics.mean_risk", "off");
      CHECK(solver.solve().objective.value_or(infinity) == doctest::Approx(recognized_value(model)).epsilon(2e-4));
    }
  }
}

TEST_CASE("the mean_risk heuristic alone finds the optimum at the root") {
  const Model model = instances::mean_risk_fixed(60, 1, {.confidence = 0.975});
  Solver solver(model);
  solver.set("cuts", "off");
  solver.set("heuristics", "off");
  solver.set("heuristics.mean_risk", "on");
  solver.set("node_limit", 1);
  CHECK(solver.solve().objective.value_or(infinity) == doctest::Approx(recognized_value(model)));
}

}  // namespace
}  // namespace conecut::heuristics
