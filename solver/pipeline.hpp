#pragma once

#include <atomic>
#include <functional>

#include "solver/task.hpp"

namespace conecut {

/// One solve: it prepares a formulation and searches it, tries others where that settles nothing, and reports.
/// `fault` is for tests; see bcc::Services.
Result solve_task(const Task& task, std::atomic<bool>& stop, std::function<bool()> fault = {});

}  // namespace conecut
