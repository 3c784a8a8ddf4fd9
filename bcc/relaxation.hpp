#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bcc/domain.hpp"
#include "conecut/result.hpp"

namespace conecut::bcc {

enum class Accuracy {
  rough,   ///< enough to compare branchings
  normal,  ///< enough to branch and to prune
  high,    ///< for a point that failed the check, or a gap that would not close
};

enum class Outcome {
  solved,
  pruned,     ///< infeasible, or the bound reached the cutoff
  unbounded,  ///< x is some feasible point, and there is a ray
  failed,     ///< x may be empty, or no more than a guess
  interrupted,
};

/// Its spans are valid until the next solve.
struct RelaxedSolution {
  Outcome outcome = Outcome::failed;
  double bound = -infinity;  ///< checked, under every outcome
  double objective = -infinity;
  std::span<const double> x = {};
  /// When solved: moving a column off the bound that its sign points to raises `bound` at least at this rate.
  std::span<const double> reduced_costs = {};
  std::span<const double> ray = {};
};

/// What a pruned solve proved for the whole tree: every feasible point has constant + terms'x <= its objective, or
/// <= 0 when the proof does not use the objective.
struct Proof {
  std::vector<Entry> terms;
  double constant = 0.0;
  bool uses_objective = false;
};

/// A convex relaxation of the problem and the active cuts.
class Relaxation {
 public:
  virtual ~Relaxation() = default;

  virtual RelaxedSolution solve(const Domain& domain, double cutoff, Accuracy accuracy) = 0;

  /// Why the last solve pruned. Returns false when that has no proof for the whole tree.
  virtual bool explain(Proof& /*proof*/) { return false; }
  /// The linear program of the last solve, if it was one.
  virtual LinearRelaxation* linear() { return nullptr; }

  /// Of all solves so far; a unit is roughly a nanosecond.
  virtual std::int64_t work() const = 0;
};

}  // namespace conecut::bcc
