// The efficient frontier of two uncorrelated assets: one solver, and a new limit on the risk for each point.

#include <cmath>
#include <conecut/conecut.hpp>
#include <iostream>

using namespace conecut;

int main() {
  Model model;
  const Variable stocks = model.add_variable(0), bonds = model.add_variable(0), risk = model.add_variable();
  model.add(norm({0.2 * stocks, 0.1 * bonds}) <= risk);
  const int risk_limit = model.add(risk <= 0.0);
  model.maximize(0.08 * stocks + 0.03 * bonds);

  ContinuousSolver solver(model);
  for (const double limit : {0.05, 0.1, 0.2}) {
    solver.model().set_row_bounds(risk_limit, -infinity, limit);
    const ContinuousResult result = solver.solve();
    if (result.status != ContinuousStatus::optimal) return 1;
    const double price_of_risk = result.row_duals[risk_limit];
    std::cout << "risk " << limit << ": stocks " << result.value(stocks) << ", bonds " << result.value(bonds)
              << ", price of risk " << price_of_risk << '\n';

    // The best ratio of return to risk is the norm of the assets' own ratios.
    if (std::abs(price_of_risk - std::hypot(0.08 / 0.2, 0.03 / 0.1)) > 1e-6) return 1;
  }
  return 0;
}
