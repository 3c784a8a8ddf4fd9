#pragma once

#include <optional>

#include "presolve/working/implied_box.hpp"

namespace conecut::presolve {

/// Says that an inequality or a cone's head is slack while an integer column is at `loose`, one step from
/// its bound `tight`. It would still hold there if the term of the column and the offset came to `enough`.
struct Slack {
  int row;
  int column;
  double tight;
  double loose;
  double enough;  ///< for a linear row, with its side moved into the offset
};

/// The slack that a row of a binary column has over a box in which that column is fixed.
std::optional<Slack> find_slack(const WorkingProblem& working, const ImpliedBox& box, int i, int j);

/// Takes the slack away by changing the column's coefficient and the offset, if that gains enough to be worth it.
bool remove_slack(WorkingProblem& working, const Slack& slack);

/// Shrinks each coefficient of an integer column that is larger than its row can need over the box.
void tighten_coefficients(WorkingProblem& working, const ImpliedBox& box, Budget& budget);

}  // namespace conecut::presolve
