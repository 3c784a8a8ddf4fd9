#include <cmath>
#include <numbers>
#include <vector>

#include "instances/families.hpp"
#include "instances/random.hpp"

namespace conecut::instances {
namespace {

/// Libraries differ in the last digits of a sine.
double to_millionths(double value) { return std::round(1e6 * value) / 1e6; }

}  // namespace

// The slots are evenly spaced, so the blades' nominal mass cancels, and only their deviations from it count.
//
//   minimise    ||the disc's imbalance + the sum of deviation[blade] * direction[slot] * placed[blade, slot]||
//   subject to  each blade has one slot, and each slot one blade,  placed binary
Model turbine(int blades, std::uint64_t seed) {
  Random random(seed);
  Model model;
  Expression east = random.thousandths(-2000, 2000);
  Expression north = random.thousandths(-2000, 2000);
  std::vector<Expression> blades_in(blades);
  for (int blade = 0; blade < blades; ++blade) {
    const double deviation = random.thousandths(-5000, 5000);
    Expression slots;
    for (int slot = 0; slot < blades; ++slot) {
      const Variable placed = model.add_binary();
      const double angle = 2.0 * std::numbers::pi * slot / blades;
      east += deviation * to_millionths(std::cos(angle)) * placed;
      north += deviation * to_millionths(std::sin(angle)) * placed;
      slots += placed;
      blades_in[slot] += placed;
    }
    model.add(slots == 1.0);
  }
  for (const Expression& each : blades_in) model.add(each == 1.0);
  const Variable imbalance = model.add_variable(0.0);
  model.add(norm({east, north}) <= imbalance);
  model.minimize(imbalance);
  return model;
}

}  // namespace conecut::instances
