#pragma once

#include <algorithm>
#include <cmath>

#include "presolve/working/problem.hpp"

namespace conecut::presolve {

struct Activity {
  Extreme least;
  Extreme greatest;

  Interval range() const {
    return {least.infinite_terms > 0 ? -infinity : least.finite_part,
            greatest.infinite_terms > 0 ? infinity : greatest.finite_part};
  }
};

/// The activity of a row, offset included, over the box that `bounds_of(column)` gives.
template <class Bounds>
Activity activity_over(const WorkingProblem& working, int i, Bounds bounds_of) {
  const Extreme constant{working.row(i).offset, working.row(i).magnitude};
  Activity activity{constant, constant};
  for (const Link& link : working.row_entries(i)) {
    const Interval term = link.value * bounds_of(link.index);
    activity.least.add(term.lower);
    activity.greatest.add(term.upper);
  }
  return activity;
}

inline Activity activity_of(const WorkingProblem& working, int i) {
  return activity_over(working, i, [&working](int j) { return working.column(j).bounds; });
}

/// What the check of a point divides a violation by, were the row at this extreme.
inline double check_scale(const Extreme& extreme, double side) {
  return check_scale(std::max(extreme.largest_term, std::abs(side)));
}

}  // namespace conecut::presolve
