#pragma once

#include <array>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

#include "conecut/model.hpp"

namespace conecut::testing {

/// A portfolio of at most `slots` assets. The seed picks the kind of risk, the signs and rank of the covariance, the
/// caps, and whether there is cash.
struct SparsePortfolio {
  static constexpr unsigned kinds_of_risk = 6;

  SparsePortfolio(int assets, int slots, unsigned seed) : generator_(seed) {
    const double cap = std::array{1.0, 1.0, 1.3 / slots}[generator_() % 3];
    Expression budget = 0.0, gain = 0.0;
    for (int i = 0; i < assets; ++i) {
      weights.push_back(model.add_variable(0.0));
      switches.push_back(model.add_binary());
      model.add(weights[i] <= cap * switches[i]);
      budget += weights[i];
      gain += between(0.0, 0.3) * weights[i];
    }
    if (generator_() % 3 == 0) budget += model.add_variable(0.0);
    model.add(budget == 1.0);
    model.add(generator_() % 3 == 0 ? sum(switches) == slots : sum(switches) <= slots);
    add_risk(seed % kinds_of_risk, gain, 0.45 / std::sqrt(slots));
  }

  Model model;
  std::vector<Variable> weights;
  std::vector<Variable> switches;

 private:
  double between(double low, double high) { return std::uniform_real_distribution(low, high)(generator_); }

  std::vector<Expression> exposures() {
    const double least_loading = generator_() % 2 == 0 ? -0.2 : 0.0;
    std::vector<Expression> entries(3);
    for (Expression& factor : entries) {
      for (const Variable weight : weights) factor += between(least_loading, 0.2) * weight;
    }
    const bool is_singular = generator_() % 8 == 0;
    for (const Variable weight : weights) {
      if (!is_singular) entries.push_back(between(0.2, 0.6) * weight);
    }
    if (generator_() % 4 == 0) entries[0] += between(-0.1, 0.1);
    return entries;
  }

  void add_risk(unsigned kind, const Expression& gain, double typical) {
    const std::vector<Expression> risk = exposures();
    const Variable price = model.add_variable(0.0, kind < 3 ? infinity : 0.0);
    if (kind == 0) model.add(norm(risk) <= price);
    if (kind == 1) model.add(rotated_cone(price, between(0.05, 0.5), risk));
    if (kind == 2) model.add(rotated_cone(price, gain + 0.05, risk));
    if (kind == 3 || kind == 5) model.add(norm(risk) <= between(0.6, 1.4) * typical);
    if (kind >= 4) model.add(norm(kind == 4 ? risk : exposures()) <= gain + between(-0.2, 0.0) + typical);
    model.minimize(price - gain);
  }

  std::mt19937 generator_;
};

}  // namespace conecut::testing
