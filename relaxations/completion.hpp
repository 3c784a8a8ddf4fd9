#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "bcc/context.hpp"
#include "bcc/domain/propagation.hpp"
#include "relaxations/conic/ipm_relaxation.hpp"
#include "relaxations/outer/feasibility_problem.hpp"
#include "relaxations/outer/lp_relaxation.hpp"

namespace conecut::bcc {

/// Turns values for the integer columns into the best point that has them. It knows nothing of nodes or cuts,
/// but it does know the lazy constraints.
class Completion {
 public:
  Completion(const Context& context, Stats& stats);

  /// Returns whether the result became the incumbent.
  bool complete(std::span<const double> columns, Accuracy accuracy = Accuracy::normal);
  /// Offers a point as it is, but not if it beats the optimum for its integers. Finding that may give a better point.
  Incumbent::Verdict offer(std::span<const double> columns, Leaning leaning = Leaning::unknown);
  /// The last resort for the integers of a leaf: cutting planes, where the conic solves have not settled them.
  void complete_by_cutting_planes(std::span<const double> columns);
  /// On every point with the integers of the last call.
  proof::ProvedBound bound() const { return bound_; }
  /// The same, for an outer approximation. Returns duals of the cones whose tangents show what these integers cost,
  /// or that they admit no point. They are valid until the next call, and may be empty.
  std::span<const double> complete_for_tangents(std::span<const double> columns);
  std::int64_t work() const;

 private:
  Incumbent::Verdict solve_and_offer(Relaxation& relaxation, Accuracy accuracy);
  bool find_point(Accuracy accuracy);
  template <class Solve>
  bool with_integers_of(std::span<const double> columns, Solve solve);
  LpRelaxation& linear();

  Context context_;
  Stats& stats_;
  Domain domain_;
  Propagation propagation_;
  ActiveCuts lazy_rows_;
  IpmRelaxation conic_;
  std::unique_ptr<LpRelaxation> linear_;
  FeasibilityProblem feasibility_;
  std::span<const double> cone_duals_;
  proof::ProvedBound bound_;
  std::optional<double> optimum_;  // for the last integers, as far as a solve could tell; their bound may be weaker
};

}  // namespace conecut::bcc
