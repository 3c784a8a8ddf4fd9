#pragma once

#include <vector>

#include "bcc/relaxation.hpp"

namespace conecut::bcc {

/// The integer columns that a solution holds at a bound, and how fast its bound rises when they leave it.
class ReducedCosts {
 public:
  void take(const RelaxedSolution& solution, const Domain& domain);

  /// Calls `tighten` with the bound that each column cannot pass without passing the objective limit.
  template <class Tighten>
  void fix(double objective_limit, Tighten tighten) const {
    const double room = room_below(objective_limit);
    for (const auto& [column, cost, base, width] : held_) {
      if (room >= std::abs(cost) * width) continue;
      const double reach = std::floor(room / std::abs(cost));
      tighten(cost > 0.0 ? BoundChange::at_most(column, base + reach) : BoundChange::at_least(column, base - reach));
    }
  }

 private:
  struct Held {
    int column;
    double cost;
    double base;
    double width;
  };
  double room_below(double objective_limit) const;

  double bound_ = -infinity;
  std::vector<Held> held_;
};

}  // namespace conecut::bcc
