#pragma once

#include "conecut/problem.hpp"

namespace conecut::bcc {

/// The values that the objective can take, where only integer columns have costs and those share a divisor.
/// For any other objective, the methods return their argument.
class ObjectiveLattice {
 public:
  explicit ObjectiveLattice(const Problem& problem);

  /// Zero without a lattice.
  double step() const { return step_; }
  /// A lower bound, raised to the next value that the objective can take.
  double round_up(double bound) const;
  /// Just above the greatest value that improves on `objective`.
  double next_below(double objective) const;

 private:
  double error_of_bound(double value) const;

  double offset_;
  double step_;
  double least_error_;
};

}  // namespace conecut::bcc
