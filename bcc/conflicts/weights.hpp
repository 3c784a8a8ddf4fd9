#pragma once

#include <span>
#include <vector>

#include "conecut/node.hpp"

namespace conecut::bcc {

/// Rates columns by their part in recent clauses. Pseudocosts miss a column that only gains together with others, so
/// the ratings differ the more, the more branchings leave the bound where it was.
class ConflictWeights {
 public:
  ConflictWeights(int columns, int integers) : activities_(columns), integers_(integers) {}

  void add_clause(std::span<const BoundChange> clause);
  void add_branching(double parent_objective, double objective);

  /// Positive, and 1 for a column of average activity.
  double of(int column) const;

 private:
  static constexpr double prior_branchings = 10;  // that count as having gained

  std::vector<double> activities_;
  double integers_;
  double total_ = 0.0;
  double bump_ = 1.0;
  double branchings_ = prior_branchings;
  double idle_branchings_ = 0.0;
};

}  // namespace conecut::bcc
