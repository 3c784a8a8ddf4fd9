// Dispatch at least quadratic cost, where a generator is either off or runs above its minimum.

#include <cmath>
#include <conecut/conecut.hpp>
#include <iostream>

using namespace conecut;

int main() {
  Model model;
  const Variable coal = model.add_variable(), gas = model.add_variable(), oil = model.add_variable();
  model.set_semicontinuous(coal, 4, 8);
  model.set_semicontinuous(gas, 3, 6);
  model.set_semicontinuous(oil, 1, 6);
  model.add(coal + gas + oil == 10);
  model.add_sos1({gas, oil});  // they share a burner
  model.minimize(square(coal) + 2 * square(gas) + 3 * square(oil));

  const Result result = Solver(model).solve();
  if (result.status != Status::optimal) return 1;
  std::cout << "coal " << result.value(coal) << ", gas " << result.value(gas) << ", oil " << result.value(oil) << '\n';

  // Coal and gas, at equal marginal costs.
  return std::abs(*result.objective - 200.0 / 3.0) < 1e-2 ? 0 : 1;
}
