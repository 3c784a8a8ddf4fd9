// Tracks a moving point with its projection on a ball. Each solve starts from the one before.

#include <cmath>
#include <conecut/conecut.hpp>
#include <iostream>

using namespace conecut;

int main() {
  Model model;
  const Variable x = model.add_variable(), y = model.add_variable(), distance = model.add_variable();
  model.add(norm({x, y}) <= 1);
  const int to_target = model.add(norm({x, y}) <= distance);
  model.minimize(distance);

  int cold_iterations = 0, warm_iterations = 0;
  for (const WarmStart method : {WarmStart::off, WarmStart::automatic}) {
    ContinuousSolver solver(model);
    for (int step = 0; step < 20; ++step) {
      const double target_x = 3.0, target_y = 2.0 + 0.01 * step;
      solver.model().set_cone_offset(to_target, 1, -target_x);
      solver.model().set_cone_offset(to_target, 2, -target_y);
      const ContinuousResult result = solver.solve({.warm_start = method});
      if (!result.objective || std::abs(*result.objective - (std::hypot(target_x, target_y) - 1.0)) > 1e-6) return 1;
      (method == WarmStart::off ? cold_iterations : warm_iterations) += result.iterations;
    }
  }
  std::cout << cold_iterations << " iterations from cold, " << warm_iterations << " from warm starts\n";
  return warm_iterations < cold_iterations ? 0 : 1;
}
