#pragma once

#include <deque>
#include <vector>

#include "certify/preparation/formulation.hpp"

namespace conecut::certify {

/// Bound propagation, each step of which the ledger records.
class Propagator {
 public:
  /// A continuous column's bound moves only if that takes this share off its range.
  Propagator(Ledger& ledger, double least_share) : ledger_(ledger), least_share_(least_share) {}

  /// What is added is due in the next run.
  void add(const Constraint& row, Guard guard = {});
  void add_guarded_rows(const Formulation& formulation);
  void add_first_rays(const WorkingCone& cone);

  /// Visits what the ledger's changes touch, until little more changes or the case is closed.
  void run();

 private:
  struct Inequality {
    Affine form;  // is nonnegative
    Reason reason;
    Guard guard;
    bool is_due = true;
  };

  void add(Inequality inequality);
  void wake();
  bool is_worthwhile(BoundChange bound) const;
  bool promises(const Affine& form) const;

  Ledger& ledger_;
  double least_share_;
  std::vector<Inequality> inequalities_;
  std::vector<std::vector<int>> by_column_;
  std::deque<int> due_;
};

/// Propagates all rows and cones at the root.
void propagate_all(const Formulation& formulation);

}  // namespace conecut::certify
