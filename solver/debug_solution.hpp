#pragma once

#include "bcc/debug_solution.hpp"
#include "model/conic_form.hpp"
#include "presolve/presolve.hpp"
#include "solver/task.hpp"

namespace conecut {

/// The task's debug solution in the presolved columns. Throws DebugSolutionLost if presolve has lost it.
bcc::DebugSolution follow_debug_solution(const Task& task, const ConicForm& form, const presolve::Result& presolved,
                                         const bcc::Incumbent& incumbent);

}  // namespace conecut
