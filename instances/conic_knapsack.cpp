#include <utility>
#include <vector>

#include "instances/families.hpp"
#include "instances/random.hpp"

namespace conecut::instances {
namespace {

// With independent normal weights, two deviations of room keep the load within capacity about 98% of the time.
constexpr double safety_deviations = 2.0;
// Knapsacks are hardest when about half of the items fit.
constexpr double capacity_share = 0.5;

}  // namespace

//   maximise    profit'taken
//   subject to  mean'taken + safety_deviations * ||deviation .* taken|| <= capacity,  taken binary
Model conic_knapsack(int items, std::uint64_t seed) {
  Random random(seed);
  Model model;
  Expression profit, mean_load;
  std::vector<Expression> spread;
  double total_mean = 0.0;
  for (int j = 0; j < items; ++j) {
    const Variable taken = model.add_binary();
    const int mean = random.integer(10, 100);
    profit += (mean + random.integer(0, 30)) * taken;  // tied to the weight, so that no greedy order is obvious
    mean_load += mean * taken;
    spread.push_back(safety_deviations * random.integer(1, mean / 2) * taken);
    total_mean += mean;
  }
  model.add(norm(std::move(spread)) <= capacity_share * total_mean - mean_load);
  model.maximize(profit);
  return model;
}

}  // namespace conecut::instances
