#pragma once

#include <array>
#include <span>
#include <vector>

#include "presolve/budget.hpp"
#include "presolve/working/activity.hpp"

namespace conecut::presolve {

/// The bounds that the rows and cones of a working problem imply, on their own or under an assumption.
///
/// Implied bounds of continuous columns serve to derive other facts, but do not enter the problem, where they would
/// only add rows and degeneracy for an interior-point method. The box stays valid through any edit of the working
/// problem that keeps its columns and its feasible points.
class ImpliedBox {
 public:
  struct Change {
    int column;
    Interval replaced;
  };

  ImpliedBox(const WorkingProblem& working, Budget& budget);

  const Interval& operator[](int j) const { return box_[j]; }
  Activity activity(int i) const {
    return activity_over(working_, i, [this](int j) { return box_[j]; });
  }

  /// Intersects the bounds of a column with an interval that meets them.
  void restrict_to(int j, Interval bounds);
  /// Follows up what changed; the first call visits everything. Returns false when no point is left.
  bool propagate();

  /// Everything from here on is taken back by end_trial().
  void begin_trial();
  void end_trial();
  /// Since the trial began. A column may occur more than once.
  std::span<const Change> changes() const { return changes_; }

 private:
  /// How much the least and the greatest activity of a row may still move before it can tighten a bound.
  using Leeway = std::array<double, 2>;

  void enqueue(int constraint);
  void set_leeway(int i, Leeway leeway);
  void visit_row(int i);
  void visit_cone(int cone);
  Leeway restrict_row(int i, Interval allowed);
  double restrict_side(int i, double direction, double side, const Extreme& best);
  void limit(int j, double direction, double value);
  void move_bound(int j, double direction, double value);
  double widened(double value, double direction) const;

  const WorkingProblem& working_;
  Budget& budget_;
  std::vector<Interval> box_;
  std::vector<Leeway> leeway_;
  std::vector<int> queue_;  // of rows, and of cones numbered after them
  std::vector<char> queued_;
  std::vector<Change> changes_;
  std::vector<std::pair<int, Leeway>> replaced_leeway_;
  std::vector<Interval> allowed_;  // by entry of the current cone
  std::vector<char> propagates_;   // by cone
  std::int64_t work_per_call_;
  bool has_integers_;
  bool in_trial_ = false;
  bool empty_ = false;
};

void keep_integer_bounds(WorkingProblem& working, const ImpliedBox& box, Budget& budget);
/// Fixes the continuous columns that the box leaves one value.
void fix_pinned_columns(WorkingProblem& working, const ImpliedBox& box, Budget& budget);

}  // namespace conecut::presolve
