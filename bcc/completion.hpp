#pragma once

#include <cstdint>
#include <span>

#include "bcc/context.hpp"
#include "bcc/ipm_relaxation.hpp"
#include "bcc/propagation.hpp"

namespace conecut::bcc {

/// Turns values for the integer columns into the best point that has them. It knows nothing of nodes or cuts.
class Completion {
 public:
  Completion(const Context& context, Stats& stats);

  /// Returns whether the result became the incumbent.
  bool complete(std::span<const double> columns);
  std::int64_t work() const { return relaxation_.work() + propagation_.work(); }

 private:
  bool solve_and_offer();

  Incumbent& incumbent_;
  Domain domain_;
  Propagation propagation_;
  ActiveCuts no_cuts_;
  IpmRelaxation relaxation_;
};

}  // namespace conecut::bcc
