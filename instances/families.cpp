#include "instances/families.hpp"

#include <array>
#include <string>

#include "conecut/error.hpp"

namespace conecut::instances {
namespace {

constexpr int most_dense_assets = 1000;

template <Model (*Generate)(int, std::uint64_t, Formulation), Formulation Chosen>
Model formulated(int size, std::uint64_t seed) {
  return Generate(size, seed, Chosen);
}

}  // namespace

std::span<const Family> families() {
  static constexpr auto all = std::to_array<Family>({
      {"portfolio", "a portfolio of few assets under a factor model of risk; the size counts assets", 30, 100'000,
       portfolio},
      {"facility", "facility location with quadratic delivery costs; the size counts facilities", 6, 500,
       facility_location},
      {"knapsack", "a knapsack whose weights are uncertain; the size counts items", 20, 1'000'000, conic_knapsack},
      {"round_lot", "a portfolio of least variance, bought in whole lots; the size counts assets", 12,
       most_dense_assets, round_lot},
      {"round_lot_weights", "round_lot with a variable for each weight", 12, most_dense_assets, round_lot_weights},
      {"cardinality", "a portfolio of least variance with three assets at most; the size counts assets", 12,
       most_dense_assets, formulated<cardinality, Formulation::linear>},
      {"cardinality_quadratic", "cardinality with squares in the count", 12, most_dense_assets,
       formulated<cardinality, Formulation::quadratic>},
      {"cardinality_mixed", "cardinality with squares in half of the count", 12, most_dense_assets,
       formulated<cardinality, Formulation::mixed>},
      {"cardinality_bound", "cardinality with squared weights in the bounds", 12, most_dense_assets,
       formulated<cardinality, Formulation::bound>},
      {"diversification", "a portfolio of least variance with few assets from each sector; the size counts assets", 12,
       most_dense_assets, formulated<diversification, Formulation::linear>},
      {"diversification_quadratic", "diversification with squares in the count", 12, most_dense_assets,
       formulated<diversification, Formulation::quadratic>},
      {"diversification_mixed", "diversification with squares in half of the count", 12, most_dense_assets,
       formulated<diversification, Formulation::mixed>},
      {"diversification_bound", "diversification with squared weights in the bounds", 12, most_dense_assets,
       formulated<diversification, Formulation::bound>},
      {"steiner", "the shortest network that joins points in the plane; the size counts points", 5, 300, steiner, 3},
      {"turbine", "the order of a turbine's blades that balances it best; the size counts blades", 6, 500, turbine},
  });
  return all;
}

const Family& find_family(std::string_view name) {
  std::string known;
  for (const Family& family : families()) {
    if (family.name == name) return family;
    known.append(known.empty() ? "" : ", ").append(family.name);
  }
  throw ModelError("there is no family '" + std::string(name) + "'; the families are " + known);
}

}  // namespace conecut::instances
