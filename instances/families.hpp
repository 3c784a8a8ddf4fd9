#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "conecut/model.hpp"

namespace conecut::instances {

// Each generator needs a size of at least 1, and makes a model that has an optimum, with `size` binary variables
// that come first. The same size and seed give the same model everywhere.

Model portfolio(int assets, std::uint64_t seed);
Model facility_location(int facilities, std::uint64_t seed);
Model conic_knapsack(int items, std::uint64_t seed);

struct Family {
  std::string_view name;
  std::string_view description;
  int default_size;  ///< solved in moments
  int max_size;      ///< keeps the model within a few million nonzeros
  Model (*generate)(int size, std::uint64_t seed);
};

std::span<const Family> families();

/// Throws ModelError for an unknown name.
const Family& find_family(std::string_view name);

}  // namespace conecut::instances
