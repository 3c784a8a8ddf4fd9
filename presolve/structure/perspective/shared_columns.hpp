#pragma once

#include <map>

#include "model/limit_check.hpp"
#include "presolve/structure/perspective/hull.hpp"

namespace conecut::presolve::perspective {

/// Finds the cones that a switch leaves with one free column, which may always rise, as a cost does. If several have
/// the same column and at most one of their switches is on, each gets its own share of it.
///
/// Adds the shares and their rows to the problem, and returns the cones' perspectives by their indices.
std::map<int, FormCone> share_out_columns(Problem& problem, Postsolve& postsolve, const Switches& switches,
                                          LimitCheck& check);

}  // namespace conecut::presolve::perspective
