#pragma once

#include "presolve/budget.hpp"
#include "presolve/draft.hpp"

namespace conecut::presolve {

/// Whether a reduction may leave an original variable that is no affine function of the columns.
enum class Images { affine, any };

// Each of these looks at one row, column or cone, in time linear in its nonzeros.

/// Empty, singleton, redundant, forcing and infeasible rows.
void reduce_row(Draft& draft, int i);
/// Fixed, empty and dominated columns.
void reduce_column(Draft& draft, int j, Images images);
/// Constant entries, and cones that are linear constraints or always hold.
void shrink_cone(Draft& draft, int cone);
/// Chooses between the plain and the rotated form.
void reshape_cone(Draft& draft, int cone);

// Each of these sweeps the whole problem.

void merge_parallel_rows(Draft& draft, Budget& budget);
void merge_parallel_columns(Draft& draft, Budget& budget);
/// Tightens the bounds of integer columns, and fixes continuous ones, by what rows and cones imply.
void propagate_bounds(Draft& draft, Budget& budget);

/// What is left of the draft. Tells its postsolve which columns those are.
Problem extract(Draft& draft);

}  // namespace conecut::presolve
