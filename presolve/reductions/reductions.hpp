#pragma once

#include <optional>
#include <span>
#include <vector>

#include "presolve/budget.hpp"
#include "presolve/presolve.hpp"
#include "presolve/working/implied_box.hpp"

namespace conecut::presolve {

/// What a reduction must leave of the original problem, from the least to the most.
enum class Keep {
  optimum,
  affine_variables,  ///< the original variables are affine functions of the columns
  all_points,        ///< and those functions reach every feasible point
};

enum class Timing {
  // For one item of the agenda, in time linear in its nonzeros.
  row,
  column,
  second_order_cone,
  other_cone,
  equality,
  // For the whole problem.
  sweep,    ///< in rounds, while they shrink the problem
  once,     ///< after the first rounds
  probing,  ///< in later rounds, while they find enough
  last,     ///< on the extracted problem
};

/// A literal says that a binary column is at its upper bound, or at its lower one.
inline int literal_of(int column, bool is_upper) { return 2 * column + static_cast<int>(is_upper); }

/// Sets of literals of which at most one holds.
class CliqueTable {
 public:
  int size() const { return static_cast<int>(start_.size()) - 1; }
  std::span<const int> operator[](int clique) const {
    return {literals_.data() + start_[clique], literals_.data() + start_[clique + 1]};
  }
  void add(std::span<const int> literals) {
    literals_.insert(literals_.end(), literals.begin(), literals.end());
    start_.push_back(static_cast<int>(literals_.size()));
  }

 private:
  std::vector<int> start_{0};
  std::vector<int> literals_;
};

/// What the reductions of one timing work on, and hand to each other.
struct Pass {
  /// Propagated on first use. Null if that proves the problem infeasible.
  const ImpliedBox* implied_box();

  WorkingProblem& working;
  Budget& budget;
  Keep keep;
  int index = -1;  ///< of the item of the agenda
  int finds = 0;   ///< of a round of probing, which decide on another
  CliqueTable cliques = {};
  std::optional<ImpliedBox> box = {};
};

struct Reduction {
  ReductionInfo info;
  Timing timing;
  /// It does not run when more must be kept.
  Keep keeps;
  void (*apply)(Pass& pass) = nullptr;
  bool needs_integers = false;
  /// In place of `apply` under Timing::last. Returns the count of its finds.
  int (*reformulate)(Result& result, const Settings& settings) = nullptr;
};

/// Those of one timing run in this order.
std::span<const Reduction> reduction_table();

// What reductions call of each other.

/// The bounds of a column, less those that follow from its being a cone's head on its own.
Interval bounds_beyond_cones(const WorkingProblem& working, int j);

/// Eliminates the best column of an equality, if one can go safely and without fill.
void substitute_from_equality(WorkingProblem& working, int i);

/// Eliminates a continuous column by a linear row that some optimal point meets at `side`, on the same terms.
void substitute_from_tight_row(WorkingProblem& working, int i, double side, Entry pivot);

/// What is left of the working problem. Tells its postsolve which columns those are.
Problem extract(WorkingProblem& working, LimitCheck check = {});

/// Chooses between the plain and the rotated form of a second-order cone.
void reshape_cone(WorkingProblem& working, int cone);

}  // namespace conecut::presolve
