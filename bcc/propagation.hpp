#pragma once

#include <cstdint>
#include <vector>

#include "bcc/domain.hpp"

namespace conecut::bcc {

/// Tightens a domain through the rows, the cones and a limit on the objective.
class Propagation {
 public:
  Propagation(const Problem& problem, Domain& domain, double feasibility_tolerance);

  /// Follows up the changes since the last run; the first run visits everything. Keeps every feasible point with
  /// an objective of at most `objective_limit`. Returns false when the domain is empty.
  bool run(double objective_limit);

  std::int64_t work() const { return work_; }

 private:
  // A constraint is a row, the objective or a cone, numbered in that order.
  void enqueue(int constraint);
  void enqueue_changes();
  void visit(int constraint, double objective_limit);
  void visit_cone(const Cone& cone);
  bool cone_may_tighten(const Cone& cone);
  void restrict_form(int form, Interval allowed);
  void restrict_side(int form, double sign, Extreme least, double limit, double scale);
  void deduce(int column, Side side, double value, double error);

  const Problem& problem_;
  Domain& domain_;
  Activities& activities_;
  double tolerance_;
  std::vector<int> constraint_of_form_;
  std::vector<int> queue_;
  std::vector<bool> queued_;
  std::vector<Interval> intervals_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::bcc
