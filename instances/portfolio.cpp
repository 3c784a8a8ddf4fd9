#include <algorithm>
#include <utility>
#include <vector>

#include "instances/families.hpp"
#include "instances/random.hpp"

namespace conecut::instances {
namespace {

// A few factors explain most of a market.
constexpr int factors = 4;
// Few enough that the limit binds: the relaxation would spread over most assets.
constexpr int assets_per_holding = 6;
// The return given up for a unit of standard deviation.
constexpr double risk_aversion = 1.0;

}  // namespace

//   maximise    return'weight - risk_aversion * ||loadings weight, own_risk .* weight||
//   subject to  sum(weight) = 1,  0 <= weight <= held,  sum(held) <= holdings,  held binary
Model portfolio(int assets, std::uint64_t seed) {
  Random random(seed);
  Model model;
  std::vector<Variable> held(assets);
  for (Variable& each : held) each = model.add_binary();
  const std::vector<Variable> weight = model.add_variables(assets, 0.0);
  const Variable risk = model.add_variable();

  Expression expected_return;
  std::vector<Expression> exposures(factors);
  for (int j = 0; j < assets; ++j) {
    expected_return += random.thousandths(50, 200) * weight[j];
    for (int k = 0; k < factors; ++k) exposures[k] += random.thousandths(-50, 100) * weight[j];
    exposures.push_back(random.thousandths(50, 200) * weight[j]);
    model.add(weight[j] <= held[j]);
  }
  model.add(sum(weight) == 1.0);
  model.add(sum(held) <= std::max(1, assets / assets_per_holding));
  model.add(norm(std::move(exposures)) <= risk);
  model.maximize(expected_return - risk_aversion * risk);
  return model;
}

}  // namespace conecut::instances
