#pragma once

#include <cstdint>
#include <vector>

#include "bcc/domain/activities.hpp"
#include "bcc/domain/domain.hpp"
#include "model/interval.hpp"

namespace conecut::bcc {

/// Tightens a domain through the rows, the cones, the logical constraints and a limit on the objective.
class Propagation {
 public:
  Propagation(const Problem& problem, Domain& domain, double feasibility_tolerance, const LimitCheck& check = {});

  /// Follows up the changes since the last run; the first run visits everything. Keeps every feasible point with
  /// an objective of at most `objective_limit`. Returns false when the domain is empty. At a limit it ends early.
  bool run(double objective_limit);

  const Activities& activities() const { return activities_; }
  std::int64_t work() const { return work_; }

 private:
  /// A long constraint whose visits keep finding nothing that matters is passed over ever more often.
  struct Schedule {
    int size = 0;  // in terms
    int idle_visits = 0;
    int visits_to_skip = 0;
    bool queued = false;
  };

  // A constraint is an inequality of the activities or a cone, numbered in that order.
  void index_cones();
  void enqueue(int constraint);
  void read_changes();
  void visit_if_due(int constraint);
  void visit_inequality(int inequality);
  void visit_cone(const Cone& cone);
  void confine(int form, Interval range);
  Extreme least_of(int inequality) const;
  double enforce(int inequality, double limit, const Extreme& least);
  void deduce(BoundChange change, double error, int inequality);

  const Problem& problem_;
  Domain& domain_;
  LimitCheck check_;
  Activities activities_;
  TrailReader reader_;
  double tolerance_;
  SparseRows cones_by_bound_;
  std::vector<char> integer_;
  std::vector<Schedule> schedules_;
  std::vector<int> queue_;
  std::vector<Interval> ranges_;  // by entry of the current cone
  std::vector<Interval> allowed_;
  bool found_ = false;  // the current visit moved an integer bound or fixed a column
  std::int64_t work_ = 0;
};

}  // namespace conecut::bcc
