#pragma once

#include "conecut/problem.hpp"

namespace conecut::ipm {

/// The largest factor that is of any use. The search for an order gives up as soon as it must pass it.
struct Ceiling {
  double nonzeros = infinity;
  double flops = infinity;

  bool admits(double factor_nonzeros, double factor_flops) const {
    return factor_nonzeros <= nonzeros && factor_flops <= flops;
  }
  /// Whether a factor of the given size may go on with a dense block of this side.
  bool admits_block(double side, double earlier_nonzeros = 0.0, double earlier_flops = 0.0) const {
    return admits(earlier_nonzeros + side * side / 2.0, earlier_flops + side * side * side / 3.0);
  }
};

}  // namespace conecut::ipm
