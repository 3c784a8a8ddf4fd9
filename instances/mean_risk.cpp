// The test problems of Atamtürk and Jeon, "Lifted polymatroid inequalities for mean-risk optimization with indicator
// variables", section 4.

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "conecut/error.hpp"
#include "instances/families.hpp"
#include "instances/random.hpp"

namespace conecut::instances {
namespace {

constexpr int assets_per_factor = 10;
constexpr int assets_per_exposure = 5;

/// Tabulated, since the error function differs between platforms in its last digits.
double normal_quantile(double confidence) {
  if (confidence == 0.9) return 1.2815515655446004;
  if (confidence == 0.95) return 1.6448536269514722;
  if (confidence == 0.975) return 1.959963984540054;
  throw ModelError("--confidence must be 0.9, 0.95 or 0.975");
}

/// What the three families share: 0 <= amount <= held, with held binary.
struct Investment {
  Investment(int assets, Random& random) : held(assets) {
    for (Variable& each : held) each = model.add_binary();
    amount = model.add_variables(assets, 0.0);
    risk = model.add_variable(0.0);
    for (int j = 0; j < assets; ++j) {
      const int variance = random.integer((9 * assets + 9) / 10, 12 * assets / 10);
      const int charge = random.integer(5, 20);
      const int margin = random.integer(1, 4);
      deviations.push_back(std::sqrt(variance) * amount[j]);
      charges += charge * held[j];
      loss -= (charge + margin) * amount[j];
      model.add(amount[j] <= held[j]);
    }
  }

  void limit_holdings(double share) {
    if (!(share > 0.0 && share <= 1.0)) throw ModelError("--share must be above 0 and at most 1");
    constexpr double rounding_error = 1e-9;
    model.add(sum(held) <= std::floor(share * static_cast<double>(held.size()) + rounding_error));
  }

  Model minimize_value_at_risk(double confidence) {
    model.add(norm(std::move(deviations)) <= risk);
    model.minimize(loss + normal_quantile(confidence) * risk);
    return std::move(model);
  }

  Model model;
  std::vector<Variable> held;
  std::vector<Variable> amount;
  Variable risk;
  std::vector<Expression> deviations;
  Expression charges;
  Expression loss;
};

/// The rows of scale * G'E' amount, where GG' is the covariance of the factors and E holds the exposures to them.
std::vector<Expression> factor_deviations(const std::vector<Variable>& amount, double scale, Random& random) {
  const int factors = std::max(1, static_cast<int>(amount.size()) / assets_per_factor);
  std::vector root(factors, std::vector<int>(factors));  // in thousandths, like the exposures
  for (auto& row : root) std::ranges::generate(row, [&] { return random.integer(-1000, 1000); });

  std::vector<Expression> deviations(factors);
  for (const Variable asset : amount) {
    std::vector<int> millionths(factors);
    for (const auto& row : root) {
      if (random.integer(1, assets_per_exposure) != 1) continue;
      const int exposure = random.integer(0, 100);
      for (int k = 0; k < factors; ++k) millionths[k] += exposure * row[k];
    }
    for (int k = 0; k < factors; ++k) deviations[k] += scale * (millionths[k] / 1e6) * asset;
  }
  return deviations;
}

}  // namespace

Model mean_risk_fixed(int assets, std::uint64_t seed, const Shape& shape) {
  Random random(seed);
  Investment investment(assets, random);
  investment.loss += investment.charges;
  return investment.minimize_value_at_risk(shape.confidence);
}

Model mean_risk_cardinality(int assets, std::uint64_t seed, const Shape& shape) {
  Random random(seed);
  Investment investment(assets, random);
  investment.limit_holdings(shape.share);
  return investment.minimize_value_at_risk(shape.confidence);
}

Model mean_risk_correlated(int assets, std::uint64_t seed, const Shape& shape) {
  if (!(shape.correlation >= 0.0 && shape.correlation <= 1e6)) throw ModelError("--correlation takes 0 to 1000000");
  Random random(seed);
  Investment investment(assets, random);
  investment.limit_holdings(shape.share);
  const Variable factor_risk = investment.model.add_variable(0.0);
  investment.model.add(norm(factor_deviations(investment.amount, std::sqrt(shape.correlation), random)) <= factor_risk);
  investment.deviations.emplace_back(factor_risk);
  return investment.minimize_value_at_risk(shape.confidence);
}

}  // namespace conecut::instances
