#include "instances/families.hpp"

#include <array>
#include <string>

#include "conecut/error.hpp"

namespace conecut::instances {

std::span<const Family> families() {
  static constexpr std::array<Family, 3> all = {{
      {"portfolio", "a portfolio of few assets under a factor model of risk; the size counts assets", 30, 100'000,
       portfolio},
      {"facility", "facility location with quadratic delivery costs; the size counts facilities", 6, 500,
       facility_location},
      {"knapsack", "a knapsack whose weights are uncertain; the size counts items", 20, 1'000'000, conic_knapsack},
  }};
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
