#include <cmath>
#include <vector>

#include "instances/families.hpp"
#include "instances/random.hpp"

namespace conecut::instances {
namespace {

constexpr int customers_per_facility = 3;
// With opening costs of 10 to 60, a map of this side makes it pay to open some facilities but not all.
constexpr int map_side = 50;

struct Place {
  int east;
  int north;
};

Place random_place(Random& random) {
  return {random.integer(0, map_side), random.integer(0, map_side)};  // braces evaluate in order
}

// Rounded up, and never zero.
double delivery_cost(Place from, Place to) {
  const int east = from.east - to.east, north = from.north - to.north;
  return std::floor(std::sqrt(east * east + north * north)) + 1.0;
}

}  // namespace

//   minimise    opening_cost'open + the sum of delivery_cost * share^2
//   subject to  each customer's shares sum to 1,  0 <= share <= open,  open binary
//
// Each square is in its perspective form, share^2 <= square * open, which tightens the relaxation.
Model facility_location(int facilities, std::uint64_t seed) {
  Random random(seed);
  Model model;
  Expression cost;
  std::vector<Variable> open(facilities);
  std::vector<Place> sites(facilities);
  for (int i = 0; i < facilities; ++i) {
    open[i] = model.add_binary();
    sites[i] = random_place(random);
    cost += random.integer(10, 60) * open[i];
  }
  for (int customer = 0; customer < customers_per_facility * facilities; ++customer) {
    const Place home = random_place(random);
    const std::vector<Variable> share = model.add_variables(facilities, 0.0);
    for (int i = 0; i < facilities; ++i) {
      const Variable square = model.add_variable(0.0);
      model.add(share[i] <= open[i]);
      model.add(rotated_cone(square, open[i] / 2.0, {share[i]}));
      cost += delivery_cost(sites[i], home) * square;
    }
    model.add(sum(share) == 1.0);
  }
  model.minimize(cost);
  return model;
}

}  // namespace conecut::instances
