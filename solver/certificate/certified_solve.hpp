#pragma once

#include <atomic>

#include "solver/task.hpp"

namespace conecut {

/// Solves, and then writes a proof of the answer to the task's certificate. The result claims what that does.
Result solve_with_certificate(const Task& task, std::atomic<bool>& stop);

/// The second half of that, for the result of solve_task.
Result with_certificate(const Task& task, std::atomic<bool>& stop, Result result);

}  // namespace conecut
