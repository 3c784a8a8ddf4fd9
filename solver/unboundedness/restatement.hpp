#pragma once

#include <optional>

#include "conecut/problem.hpp"
#include "limits/limit_check.hpp"

namespace conecut {

// Forms of a problem in which the search for a recession sees more.

/// File formats give each entry of a cone a column and an equation. Such a column has arbitrary units, and hides what
/// cancels between entries, so its definition takes its place. Returns nothing if there is no such column.
std::optional<Problem> without_entry_columns(const Problem& problem, LimitCheck check);

/// With directions that it has, in place of each cone that is not a second-order one. The others are left to the
/// engines. A steep cone with a constant second or first entry lets its last one go anywhere once its head rises fast
/// enough, as a parabola does. In any other, the entries move only as they always may.
Problem with_norms_alone(Problem problem);

}  // namespace conecut
