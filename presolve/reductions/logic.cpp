#include <cmath>
#include <vector>

#include "cones/logic.hpp"
#include "presolve/reductions/reductions.hpp"
#include "presolve/working/activity.hpp"

namespace conecut::presolve {

/// Once the bounds leave a logical constraint no choice, what it still demands is linear.
void settle_logic(WorkingProblem& working, int cone) {
  const std::span<const int> members = working.members(cone);
  if (working.kind(cone) != LogicView::cone_kind) return;
  const LogicView logic = LogicView::of(working.parameters(cone));
  if (!logic.is_enforced()) return;

  constraints::Ranges ranges;
  for (const int i : members) ranges.push_back(activity_of(working, i).range());
  constraints::Ranges allowed = ranges;
  logic.handler().propagate(allowed);
  if (!logic.handler().branch(std::vector<double>(members.size()), allowed).empty()) return;

  for (std::size_t k = 0; k < members.size(); ++k) {
    if (allowed[k].lower <= ranges[k].lower && allowed[k].upper >= ranges[k].upper) {
      working.remove_row(members[k]);
    } else {
      working.set_sides(members[k], allowed[k]);
    }
  }
  working.compact_cone(cone);
}

}  // namespace conecut::presolve
