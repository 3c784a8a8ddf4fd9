#pragma once

#include <algorithm>
#include <cmath>

#include "presolve/draft/draft.hpp"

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
Activity activity_over(const Draft& draft, int i, Bounds bounds_of) {
  const Extreme constant{draft.row(i).offset, draft.row(i).magnitude};
  Activity activity{constant, constant};
  for (const Link& link : draft.row_entries(i)) {
    const Interval term = link.value * bounds_of(link.index);
    activity.least.add(term.lower);
    activity.greatest.add(term.upper);
  }
  return activity;
}

inline Activity activity_of(const Draft& draft, int i) {
  return activity_over(draft, i, [&draft](int j) { return draft.column(j).bounds; });
}

/// What the check of a point divides a violation by, were the row at this extreme.
inline double check_scale(const Extreme& extreme, double side) {
  return check_scale(std::max(extreme.largest_term, std::abs(side)));
}

}  // namespace conecut::presolve
