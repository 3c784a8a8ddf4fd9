// Split a budget between cash and two shares, for the least third-order shortfall within a limit on CVaR.

#include <cmath>
#include <conecut/conecut.hpp>
#include <conecut/risk.hpp>
#include <iostream>

using namespace conecut;

int main() {
  // The returns of two shares in four equally likely scenarios. Both have the mean 2%.
  const risk::Scenarios scenarios{{{0.10, 0.06}, {0.06, 0.10}, {-0.12, 0.04}, {0.04, -0.12}}};

  Model model;
  const std::vector<Variable> shares = model.add_variables(2, 0.0);
  model.add(sum(shares) <= 1);  // the rest is cash
  model.add(0.02 * sum(shares) >= 0.01);
  model.add(risk::cvar(model, scenarios, shares, 0.75) <= 0.05);
  model.minimize(risk::smd(model, scenarios, shares, 3, 1));

  const Result result = Solver(model).solve();
  if (result.status != Status::optimal) return 1;
  std::cout << "shares " << result.value(shares[0]) << " and " << result.value(shares[1]) << '\n';

  // A quarter in each share falls 3% short of its mean in half of the scenarios.
  return std::abs(*result.objective - 0.03 * std::cbrt(0.5)) < 1e-5 ? 0 : 1;
}
