#pragma once

#include "presolve/draft/draft.hpp"

namespace conecut::presolve {

/// The bounds of a column, less those that follow from its being a cone's head on its own.
Interval bounds_beyond_cones(const Draft& draft, int j);

/// Eliminates the best column of an equality, if one can go safely and without fill.
void substitute_from_equality(Draft& draft, int i);

/// Eliminates a continuous column by a linear row that some optimal point meets at `side`, on the same terms.
void substitute_from_tight_row(Draft& draft, int i, double side, Entry pivot);

}  // namespace conecut::presolve
