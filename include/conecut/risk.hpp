#pragma once

#include <span>
#include <vector>

#include "conecut/model.hpp"

/// Measures of the risk of a portfolio, whose loss X is minus its return.
///
/// Each call adds variables and constraints to the model, and returns an expression whose least value is the measure.
/// Minimise it or bound it from above; where nothing presses it down, it may exceed the measure.
///
///     model.minimize(risk::hmcr(model, scenarios, holdings, 3, 0.9));
///     model.add(risk::cvar(model, scenarios, holdings, 0.95) <= 0.05);
///
/// Below, ||Y|| is (E |Y|^p)^(1/p) with p >= 1, Y+ is max(Y, 0), 0 < alpha < 1 and beta >= 0.
/// A call that throws ModelError leaves the model unchanged.
namespace conecut::risk {

struct Scenarios {
  std::vector<std::vector<double>> returns;  ///< returns[scenario][asset], for a unit held
  std::vector<double> probabilities = {};    ///< positive, with sum 1; empty for equally likely scenarios
};

/// Higher-moment coherent risk: the least, over eta, of eta + ||(X - eta)+|| / (1 - alpha).
Expression hmcr(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double p, double alpha);

/// Semi-moment coherent risk: E X + beta ||(X - E X)+||.
Expression smcr(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double p, double beta);

/// Higher-moment deviation: hmcr of X - E X.
Expression hmd(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double p, double alpha);

/// Semi-moment deviation: beta ||(X - E X)+||.
Expression smd(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double p, double beta);

/// Conditional value at risk: the mean loss over the worst 1 - alpha of the distribution.
Expression cvar(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings, double alpha);

/// E (X - E X)^2
Expression variance(Model& model, const Scenarios& scenarios, std::span<const Variable> holdings);

}  // namespace conecut::risk
