#pragma once

#include "presolve/budget.hpp"
#include "presolve/draft/draft.hpp"

namespace conecut::presolve {

/// What a reduction must leave of the original variables.
enum class Images {
  onto,    ///< affine functions of the columns, which reach every feasible point
  affine,  ///< affine functions of the columns
  any,
};

// Each of these looks at one row, column or cone, in time linear in its nonzeros.

/// Empty, singleton, redundant, forcing and infeasible rows.
void reduce_row(Draft& draft, int i);
/// Fixed, empty and dominated columns.
void reduce_column(Draft& draft, int j, Images images);
/// Judges a cone of any kind once all its entries are constant.
void remove_constant_cone(Draft& draft, int cone);
/// Constant entries, and second-order cones that are linear constraints or always hold.
void shrink_cone(Draft& draft, int cone);
/// Chooses between the plain and the rotated form.
void reshape_cone(Draft& draft, int cone);

// Each of these sweeps the whole problem.

void merge_parallel_rows(Draft& draft, Budget& budget);
void merge_parallel_columns(Draft& draft, Budget& budget);
/// Fixes columns whose work another column can always do at no greater cost.
void fix_dominated_columns(Draft& draft, Budget& budget);
/// Rounds the sides of rows whose columns are all integer, and divides out a common factor.
void round_integer_rows(Draft& draft, Budget& budget);
/// Makes binary each narrow continuous column that an equality allows only whole values.
void find_implied_integers(Draft& draft, Budget& budget);

/// What is left of the draft. Tells its postsolve which columns those are.
Problem extract(Draft& draft, LimitCheck check = {});

}  // namespace conecut::presolve
