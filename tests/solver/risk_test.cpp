#include "conecut/risk.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "conecut/error.hpp"
#include "conecut/solver.hpp"

namespace conecut {
namespace {

using risk::Scenarios;

struct Outcome {
  double loss;
  double probability;
};
using Distribution = std::vector<Outcome>;

double mean_of(const Distribution& losses) {
  double total = 0.0;
  for (const auto& [loss, probability] : losses) total += probability * loss;
  return total;
}

double tail_norm(const Distribution& losses, double threshold, double p) {
  double total = 0.0;
  for (const auto& [loss, probability] : losses) total += probability * std::pow(std::max(loss - threshold, 0.0), p);
  return std::pow(total, 1.0 / p);
}

/// Ternary search.
double least_of_convex(const auto& function, double low, double high) {
  for (int step = 0; step < 60; ++step) {
    const double left = (2 * low + high) / 3, right = (low + 2 * high) / 3;
    if (function(left) < function(right)) {
      high = right;
    } else {
      low = left;
    }
  }
  return function(low);
}

double mean_of_worst(Distribution losses, double share) {
  std::ranges::sort(losses, std::greater{}, &Outcome::loss);
  double total = 0.0, left = share;
  for (const auto& [loss, probability] : losses) {
    total += std::min(left, probability) * loss;
    left -= std::min(left, probability);
  }
  return total / share;
}

enum class Kind : std::uint8_t { hmcr, smcr, hmd, smd, cvar, variance };

struct Measure {
  Kind kind;
  double p = 1.0;
  double level = 0.5;  // alpha or beta

  Expression add(Model& model, const Scenarios& scenarios, const std::vector<Variable>& x) const {
    if (kind == Kind::hmcr) return risk::hmcr(model, scenarios, x, p, level);
    if (kind == Kind::smcr) return risk::smcr(model, scenarios, x, p, level);
    if (kind == Kind::hmd) return risk::hmd(model, scenarios, x, p, level);
    if (kind == Kind::smd) return risk::smd(model, scenarios, x, p, level);
    if (kind == Kind::cvar) return risk::cvar(model, scenarios, x, level);
    return risk::variance(model, scenarios, x);
  }

  double evaluate(const Scenarios& scenarios, const std::vector<double>& x) const {
    Distribution losses;
    const auto& [returns, probabilities] = scenarios;
    for (std::size_t j = 0; j < returns.size(); ++j) {
      losses.push_back({-std::inner_product(x.begin(), x.end(), returns[j].begin(), 0.0),
                        probabilities.empty() ? 1.0 / static_cast<double>(returns.size()) : probabilities[j]});
    }
    const double mean = mean_of(losses);
    if (kind == Kind::smcr) return mean + level * tail_norm(losses, mean, p);
    if (kind == Kind::smd) return level * tail_norm(losses, mean, p);
    if (kind == Kind::cvar) return mean_of_worst(losses, 1.0 - level);
    if (kind == Kind::variance) {
      for (Outcome& outcome : losses) outcome.loss *= outcome.loss;
      return mean_of(losses) - mean * mean;
    }
    const auto bound = [&](double eta) { return eta + tail_norm(losses, eta, p) / (1.0 - level); };
    return least_of_convex(bound, -2.0, 2.0) - (kind == Kind::hmd ? mean : 0.0);
  }
};

const std::vector<Measure> measures{{Kind::hmcr, 3, 0.5},   {Kind::hmcr, 2, 0.7},  {Kind::hmcr, 4, 0.9},
                                    {Kind::smcr, 2.5, 0.8}, {Kind::smcr, 1, 1},    {Kind::hmd, 2.5, 0.4},
                                    {Kind::smd, 5, 2},      {Kind::cvar, 1, 0.83}, {Kind::variance}};

/// Later assets have more risk.
Scenarios random_scenarios(int count, int assets, bool equally_likely) {
  std::mt19937 engine(count + assets);
  const auto uniform = [&] { return static_cast<double>(engine() % 2001) / 1000.0 - 1.0; };
  Scenarios scenarios{std::vector(count, std::vector<double>(assets))};
  for (auto& returns : scenarios.returns) {
    for (int i = 0; i < assets; ++i) returns[i] = 0.1 * (i + 2) * std::pow(uniform(), 3) - 0.002 * i;
  }
  if (equally_likely) return scenarios;
  for (int j = 1; j <= count; ++j) scenarios.probabilities.push_back(2.0 * j / (count * (count + 1.0)));
  return scenarios;
}

struct Portfolio {
  explicit Portfolio(int assets) : x(model.add_variables(assets, 0.0)) { model.add(sum(x) == 1.0); }

  double solve() {
    const Result result = Solver(model).solve();
    REQUIRE(result.status == Status::optimal);
    weights.assign(result.x.begin(), result.x.begin() + std::ssize(x));
    return result.objective.value_or(infinity);
  }

  Model model;
  std::vector<Variable> x;
  std::vector<double> weights;
};

doctest::Approx about(double value) { return doctest::Approx(value).epsilon(1e-4).scale(0.01); }

void for_each_case(int assets, const auto& check) {
  for (const bool equally_likely : {true, false}) {
    for (const Measure& measure : measures) {
      INFO("measure ", &measure - measures.data(), ", equally likely: ", equally_likely);
      check(measure, random_scenarios(60, assets, equally_likely));
    }
  }
}

TEST_CASE("a minimised risk measure equals its direct evaluation") {
  for_each_case(5, [](const Measure& measure, const Scenarios& scenarios) {
    Portfolio portfolio(5);
    portfolio.model.minimize(measure.add(portfolio.model, scenarios, portfolio.x));
    const double least = portfolio.solve();
    CHECK(least == about(measure.evaluate(scenarios, portfolio.weights)));
  });
}

TEST_CASE("the least risk of two assets is that of a search over their mix") {
  for_each_case(2, [](const Measure& measure, const Scenarios& scenarios) {
    Portfolio portfolio(2);
    portfolio.model.minimize(measure.add(portfolio.model, scenarios, portfolio.x));
    const auto risk_of = [&](double share) { return measure.evaluate(scenarios, {share, 1.0 - share}); };
    CHECK(portfolio.solve() == about(least_of_convex(risk_of, 0.0, 1.0)));
  });
}

TEST_CASE("a binding limit on a risk measure equals its direct evaluation") {
  for_each_case(4, [](const Measure& measure, const Scenarios& scenarios) {
    // The objective wants the last asset alone, which the limit forbids.
    const double limit = measure.evaluate(scenarios, {0.25, 0.25, 0.25, 0.25});
    REQUIRE(limit < measure.evaluate(scenarios, {0, 0, 0, 1}));
    Portfolio portfolio(4);
    portfolio.model.add(measure.add(portfolio.model, scenarios, portfolio.x) <= limit);
    portfolio.model.maximize(portfolio.x[3]);
    CHECK(portfolio.solve() >= 0.25 - 1e-6);
    CHECK(measure.evaluate(scenarios, portfolio.weights) == about(limit));
  });
}

TEST_CASE("HMCR of order 1 is CVaR, and of infinite order the worst loss") {
  const Scenarios scenarios{{{0.1}, {-0.2}, {0.05}, {-0.1}}, {0.4, 0.1, 0.3, 0.2}};
  const auto value = [&](const Measure& measure) {
    Portfolio portfolio(1);
    portfolio.model.minimize(measure.add(portfolio.model, scenarios, portfolio.x));
    return portfolio.solve();
  };
  const double worst_quarter = (0.1 * 0.2 + 0.15 * 0.1) / 0.25;
  CHECK(value({Kind::cvar, 1, 0.75}) == about(worst_quarter));
  CHECK(value({Kind::hmcr, 1, 0.75}) == about(worst_quarter));
  CHECK(value({Kind::hmcr, infinity, 0.75}) == about(0.2));
}

TEST_CASE("variance takes riskless and repeated assets, and fewer scenarios than assets") {
  Portfolio portfolio(4);
  const Scenarios scenarios{{{0.01, 0.1, 0.1, 0.3}, {0.01, -0.1, -0.1, -0.1}}};
  for (const Variable each : portfolio.x) portfolio.model.set_bounds(each, 0.25, 0.25);
  portfolio.model.minimize(risk::variance(portfolio.model, scenarios, portfolio.x));
  CHECK(portfolio.solve() == about(0.01));

  Portfolio cash(1);
  cash.model.minimize(risk::variance(cash.model, {{{0.01}, {0.01}, {0.01}}}, cash.x));
  CHECK(cash.solve() == 0.0);
}

void check_refusal(const Measure& measure, const Scenarios& scenarios, const std::string& cause,
                   void (*spoil)(std::vector<Variable>&) = nullptr) {
  Portfolio portfolio(2);
  const Problem before = portfolio.model.problem();
  if (spoil != nullptr) spoil(portfolio.x);
  CHECK_THROWS_WITH_AS(measure.add(portfolio.model, scenarios, portfolio.x), doctest::Contains(cause.c_str()),
                       ModelError);
  CHECK(portfolio.model.problem() == before);
  CHECK(portfolio.model.extensions().norms.empty());
}

TEST_CASE("a risk measure names a bad argument, and leaves the model unchanged") {
  const double nan = std::nan("");
  const Scenarios good{{{0.1, 0.2}, {0.0, -0.1}}};
  for (const Measure& measure : measures) {
    check_refusal(measure, {}, "returns has no scenario");
    check_refusal(measure, {{{0.1, 0.2}, {0.0}}}, "returns[1] has 1 entries for 2 holdings");
    for (const double bad : {nan, infinity, -1e300})
      check_refusal(measure, {{{0.1, 0.2}, {bad, 0.0}}}, "returns[1][0]");
    check_refusal(measure, {good.returns, {1.0}}, "probabilities has 1 entries");
    for (const double bad : {nan, 0.0, -0.5}) check_refusal(measure, {good.returns, {1.0, bad}}, "probabilities[1]");
    for (const double bad : {0.4, infinity}) check_refusal(measure, {good.returns, {0.5, bad}}, "must sum to 1");
    check_refusal(measure, good, "holdings is empty", [](auto& x) { x.clear(); });
    check_refusal(measure, good, "holdings[0]", [](auto& x) { x[0] = {}; });
    check_refusal(measure, good, "holdings[1]", [](auto& x) { x[1] = Model().add_variable(); });
  }
  for (const Kind kind : {Kind::hmcr, Kind::smcr, Kind::hmd, Kind::smd}) {
    for (const double p : {0.99, nan}) check_refusal({kind, p}, good, "p must");
  }
  for (const Kind kind : {Kind::hmcr, Kind::hmd, Kind::cvar}) {
    for (const double alpha : {0.0, 1.0, nan}) check_refusal({kind, 2, alpha}, good, "alpha must");
  }
  for (const Kind kind : {Kind::smcr, Kind::smd}) {
    for (const double beta : {-0.1, infinity, nan}) check_refusal({kind, 2, beta}, good, "beta must");
  }
}

}  // namespace
}  // namespace conecut
