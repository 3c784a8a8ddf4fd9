// Singular covariances, as files and single precision round them.

#include <functional>
#include <random>

#include "conecut/conecut.hpp"
#include "tests/support/expect.hpp"

namespace conecut::testing {
namespace {

using Rounding = std::function<double(double)>;

double to_single(double value) { return static_cast<float>(value); }
double to_six_decimals(double value) { return std::round(value * 1e6) / 1e6; }
double to_six_digits(double value) {
  const double unit = std::pow(10.0, std::floor(std::log10(std::abs(value))) - 5);
  return std::round(value / unit) * unit;
}

/// Five lots among six assets, whose covariance has rank 2 before it is rounded and `lack` is taken off its diagonal.
struct RoundedPortfolio {
  static constexpr int assets = 6, lots = 5;

  RoundedPortfolio(unsigned seed, const Rounding& rounded, double lack = 0.0, double most_lots = lots) {
    std::mt19937 random(seed);
    const auto draw = [&random] { return static_cast<double>(random()) / std::mt19937::max() - 0.3; };
    std::vector<Variable> x;
    std::vector<std::pair<double, double>> loadings;
    Expression held;
    for (int i = 0; i < assets; ++i) {
      x.push_back(model.add_integer(0, most_lots));
      loadings.push_back({draw(), draw()});
      gain += (1.0 + draw()) * x[i];
      held += x[i];
    }
    for (int i = 0; i < assets; ++i) {
      for (int j = 0; j < assets; ++j) {
        const double covariance = loadings[i].first * loadings[j].first + loadings[i].second * loadings[j].second;
        risk += rounded(covariance - (i == j ? lack : 0.0)) * (x[i] * x[j]);
      }
    }
    model.add(held == lots);
  }

  double least(const std::function<double(std::span<const double>)>& value) const {
    std::vector<double> x(assets);
    const std::function<double(int, int)> deal = [&](int asset, int left) {
      if (asset == assets) return left == 0 ? value(x) : infinity;
      double best = infinity;
      for (int count = 0; count <= left && count <= model.problem().upper[asset]; ++count) {
        x[asset] = count;
        best = std::min(best, deal(asset + 1, left - count));
      }
      return best;
    };
    return deal(0, lots);
  }

  Model model;
  QuadraticExpression risk;
  Expression gain;
};

void expect_optimum_and_warning(const Model& model, double optimum, const char* subject) {
  Solver solver(model);
  std::string log;
  solver.set_log([&log](std::string_view line) { log += line; });
  expect_optimum(solver, optimum);
  CHECK(log.find(std::string(subject) + " is semidefinite only up to rounding") != std::string::npos);
}

TEST_CASE("a covariance that is semidefinite up to its rounding is solved, with a warning") {
  unsigned seed = 0;
  for (const Rounding rounded : {to_single, to_six_decimals, to_six_digits}) {
    for (const double most_lots : {1, 5, 5}) {
      CAPTURE(++seed);
      const RoundedPortfolio given(seed, rounded, 0.0, most_lots);
      const auto& [base, risk, gain] = given;
      Model objective = base, row = base, cone = base;

      objective.maximize(gain - risk);
      const double utility = -given.least([&](auto x) { return given.risk.value(x) - given.gain.value(x); });
      expect_optimum_and_warning(objective, utility, "the objective");

      const double cap = 0.5 + given.least([&](auto x) { return given.risk.value(x); });
      row.add(risk <= cap);
      row.minimize(gain);
      const auto capped = [&](auto x) { return given.risk.value(x) <= cap ? given.gain.value(x) : infinity; };
      expect_optimum_and_warning(row, given.least(capped), "1 of the quadratic rows");

      const Variable deviation = cone.add_variable(0, infinity);
      cone.add(risk + 1 <= square(deviation));
      cone.minimize(deviation - gain);
      const auto shortfall = [&](auto x) { return std::sqrt(given.risk.value(x) + 1) - given.gain.value(x); };
      expect_optimum_and_warning(cone, given.least(shortfall), "1 of the quadratic rows");
    }
  }
}

TEST_CASE("a matrix that lacks more than its rounding is refused") {
  for (const Rounding rounded : {to_single, to_six_decimals, to_six_digits}) {
    auto [model, risk, gain] = RoundedPortfolio(1, rounded, 1e-4);
    model.minimize(risk - gain);
    CHECK_THROWS_WITH_AS(Solver(model).solve(), doctest::Contains("is not convex"), ModelError);
    model.minimize(gain);
    model.add(risk <= 3, "risk");
    CHECK_THROWS_WITH_AS(Solver(model).solve(), doctest::Contains("'risk' is not convex"), ModelError);
  }
  Model model;
  const Variable x = model.add_variable(-9, 9), y = model.add_variable(-9, 9);
  for (const auto& objective :
       {x * x + y * y + 2.001 * x * y, x * x - 1e-7 * y * y, 1e-6 * (x * x + y * y + 3 * x * y)}) {
    model.minimize(objective);
    CHECK_THROWS_AS(Solver(model).solve(), ModelError);
  }
}

TEST_CASE("an optimum that only the raised diagonal creates is not reported") {
  Model model;
  const Variable x = model.add_variable(), y = model.add_variable();
  model.minimize(x * x + y * y + 2.000001 * x * y + 0.01 * x);
  const Result result = Solver(model).solve();
  CHECK(to_string(result.status) == "numerical_trouble");
  CHECK(result.bound == -infinity);
}

}  // namespace
}  // namespace conecut::testing
