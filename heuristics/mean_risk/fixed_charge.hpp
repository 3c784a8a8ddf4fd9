#pragma once

#include <vector>

namespace conecut::heuristics {

struct Asset {
  double charge = 0.0;    ///< for holding it at all
  double loss = 0.0;      ///< for each unit held
  double variance = 0.0;  ///< of a unit
};

/// minimise    charge'held + loss'amount + sqrt(base_variance + sum of variance * amount^2)
/// subject to  0 <= amount <= held,  held binary
struct FixedChargeProblem {
  std::vector<Asset> assets;
  double base_variance = 0.0;
};

struct Holdings {
  std::vector<bool> held;
  std::vector<double> amount;
  double risk = 0.0;  ///< the square root
  double objective = 0.0;
};

/// An optimal solution, in O(n log n) time.
Holdings optimal_holdings(const FixedChargeProblem& problem);

/// A good solution that holds at most `limit` assets. It is optimal when the limit does not bind.
Holdings limited_holdings(const FixedChargeProblem& problem, int limit);

}  // namespace conecut::heuristics
