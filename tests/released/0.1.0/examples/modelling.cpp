// A portfolio of least risk that holds at most two of five uncorrelated assets.

#include <cmath>
#include <conecut/conecut.hpp>
#include <iostream>
#include <vector>

using namespace conecut;

int main() {
  const std::vector<double> deviations{0.5, 0.3, 0.6, 0.4, 0.45};

  Model model;
  const std::vector<Variable> weights = model.add_variables(5, 0, 1);
  const Variable risk = model.add_variable();
  Expression assets_held;
  std::vector<Expression> exposures;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Variable held = model.add_binary();
    model.add(weights[i] <= held);
    assets_held += held;
    exposures.push_back(deviations[i] * weights[i]);
  }
  model.add(sum(weights) == 1);
  model.add(assets_held <= 2);
  model.add(norm(exposures) <= risk);
  model.minimize(risk);

  Solver solver(model);
  solver.set("time_limit", 60);
  solver.set_log([](std::string_view line) { std::cout << line << '\n'; });
  const Result result = solver.solve();
  if (result.status != Status::optimal) return 1;
  for (const Variable weight : weights) std::cout << "weight " << result.value(weight) << '\n';

  // The two calmest assets, mixed in inverse proportion to their variances.
  const double expected = 0.3 * 0.4 / std::hypot(0.3, 0.4);
  return std::abs(result.value(risk) - expected) < 1e-4 ? 0 : 1;
}
