#pragma once

#include "lp/quadratic/active_set.hpp"
#include "presolve/structure/quadratic_objective.hpp"

namespace conecut::bcc {

/// Gives `linear`, which begins with the problem's columns, the objective's costs, and returns the rest of it. A square
/// that would fill the Hessian gets a column and an equation instead.
lp::Curvature take_objective(const Problem& problem, const presolve::QuadraticObjective& objective, Problem& linear,
                             LimitCheck check);

}  // namespace conecut::bcc
