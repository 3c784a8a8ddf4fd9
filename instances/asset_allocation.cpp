// The mean-variance problems of Çay's thesis, section 5.2. The numbers in brackets are its equations.

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "instances/families.hpp"
#include "instances/market.hpp"

namespace conecut::instances {
namespace {

constexpr int capital = 50'000;  // as in the thesis; a lot then takes 2% to 20% of it
constexpr int shares_per_lot = 100;
constexpr double cash_return = 2.0;

// The relaxation would spread over many more assets than these limits allow.
constexpr int most_holdings = 3;
constexpr int sectors = 2;
constexpr int most_holdings_per_sector = 2;

void minimize_variance(Model& model, const Market& market, const std::vector<Expression>& weights) {
  std::vector<Expression> exposures(weights.size());
  for (int i = 0; i < std::ssize(weights); ++i) {
    for (int j = i; j < std::ssize(weights); ++j) exposures[i] += market.risk_factor[i][j] * weights[j];
  }
  const Variable variance = model.add_variable(0.0);
  model.add(rotated_cone(variance, 0.5, std::move(exposures)));
  model.minimize(variance);
}

void limit_holdings(Model& model, const std::vector<Variable>& held, int limit, Formulation formulation) {
  if (formulation == Formulation::quadratic) {
    model.add(norm({held.begin(), held.end()}) <= std::sqrt(limit));
  } else if (formulation == Formulation::mixed) {
    const auto middle = held.begin() + std::ssize(held) / 2;
    model.add(rotated_cone(limit - sum({held.begin(), middle}), 0.5, {middle, held.end()}));
  } else {
    model.add(sum(held) <= limit);
  }
}

//   minimise    the variance of weight
//   subject to  return'weight >= target,  sum(weight) = 1,  0 <= weight <= held,  held binary,
//               at most `limit` held in each group, where asset j is in group j mod `groups`
Model limited_portfolio(const Market& market, int groups, int limit, Formulation formulation) {
  const int assets = static_cast<int>(market.returns.size());
  Model model;
  std::vector<Variable> held(assets);
  for (Variable& each : held) each = model.add_binary();
  const std::vector<Variable> weight = model.add_variables(assets, 0.0);
  std::vector<std::vector<Variable>> members(std::min(groups, assets));
  for (int j = 0; j < assets; ++j) {
    members[j % groups].push_back(held[j]);
    if (formulation == Formulation::bound) {
      model.add(rotated_cone(held[j], 0.5, {weight[j]}));
    } else {
      model.add(weight[j] <= held[j]);
    }
  }
  model.add(dot(market.returns, weight) >= market.mean_return());
  model.add(sum(weight) == 1.0);
  for (const auto& group : members) limit_holdings(model, group, limit, formulation);
  minimize_variance(model, market, {weight.begin(), weight.end()});
  return model;
}

//   minimise    the variance of weight
//   subject to  weight = lot_size .* lots,  sum(weight) <= 1,  lots integer,
//               the return, with the rest in cash, is halfway from that of cash to that of the mean asset
Model lot_portfolio(const Market& market, bool has_weight_variables) {
  const int assets = static_cast<int>(market.returns.size());
  Model model;
  std::vector<Expression> weights;
  for (const int price : market.prices) {
    const int lot_price = shares_per_lot * price, most_lots = capital / lot_price;
    weights.push_back(static_cast<double>(lot_price) / capital * model.add_integer(0, most_lots));
  }
  Expression invested, excess_return;
  for (int j = 0; j < assets; ++j) {
    if (has_weight_variables) {
      const Variable weight = model.add_variable(0.0, 1.0);
      model.add(weight == weights[j]);
      weights[j] = weight;
    }
    invested += weights[j];
    excess_return += (market.returns[j] - cash_return) * weights[j];
  }
  model.add(invested <= 1.0);
  model.add(excess_return >= (market.mean_return() - cash_return) / 2.0);
  minimize_variance(model, market, weights);
  return model;
}

}  // namespace

Model round_lot(int assets, std::uint64_t seed) { return lot_portfolio({assets, seed}, false); }  // (5.4)

Model round_lot_weights(int assets, std::uint64_t seed) { return lot_portfolio({assets, seed}, true); }  // (5.3)

Model cardinality(int assets, std::uint64_t seed, Formulation formulation) {
  return limited_portfolio({assets, seed}, 1, most_holdings, formulation);  // (5.5)
}

Model diversification(int assets, std::uint64_t seed, Formulation formulation) {
  return limited_portfolio({assets, seed}, sectors, most_holdings_per_sector, formulation);  // (5.6)
}

}  // namespace conecut::instances
