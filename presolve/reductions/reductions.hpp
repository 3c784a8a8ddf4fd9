#pragma once

#include <optional>
#include <span>

#include "presolve/budget.hpp"
#include "presolve/draft/implied_box.hpp"
#include "presolve/presolve.hpp"
#include "presolve/reductions/cliques.hpp"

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

/// What the reductions of one timing work on, and hand to each other.
struct Pass {
  /// Propagated on first use. Null if that proves the problem infeasible.
  const ImpliedBox* implied_box();

  Draft& draft;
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

/// What is left of the draft. Tells its postsolve which columns those are.
Problem extract(Draft& draft, LimitCheck check = {});

/// Chooses between the plain and the rotated form of a second-order cone.
void reshape_cone(Draft& draft, int cone);

}  // namespace conecut::presolve
