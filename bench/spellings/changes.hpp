#pragma once

#include <random>
#include <span>
#include <string_view>

#include "conecut/problem.hpp"

namespace conecut::bench {

/// Another way to write a problem. It keeps the optimum, up to 1e-9.
struct Change {
  std::string_view name;
  void (*apply)(Problem& problem, std::mt19937& random);
};

/// The last applies all the others.
std::span<const Change> harmless_changes();

}  // namespace conecut::bench
