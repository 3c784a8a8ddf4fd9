#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include "bcc/context.hpp"
#include "bcc/ipm_relaxation.hpp"
#include "bcc/outer/feasibility_problem.hpp"
#include "bcc/propagation.hpp"

namespace conecut::bcc {

/// Turns values for the integer columns into the best point that has them. It knows nothing of nodes or cuts,
/// but it does know the lazy constraints.
class Completion {
 public:
  Completion(const Context& context, Stats& stats);

  /// Returns whether the result became the incumbent.
  bool complete(std::span<const double> columns, Accuracy accuracy = Accuracy::normal);
  /// On every point with the integers of the last call.
  double bound() const { return bound_; }
  /// The same, for an outer approximation. Returns duals of the cones whose tangents show what these integers cost,
  /// or that they admit no point. They are valid until the next call, and may be empty.
  std::span<const double> complete_for_tangents(std::span<const double> columns);
  std::int64_t work() const;

 private:
  bool solve_and_offer(Accuracy accuracy);

  Relaxation& relaxation(Accuracy accuracy);

  Context context_;
  Stats& stats_;
  Domain domain_;
  Propagation propagation_;
  ActiveCuts lazy_rows_;
  IpmRelaxation conic_;
  std::unique_ptr<Relaxation> linear_;
  FeasibilityProblem feasibility_;
  std::span<const double> cone_duals_;
  double bound_ = -infinity;
};

}  // namespace conecut::bcc
