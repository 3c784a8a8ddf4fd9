#pragma once

#include <atomic>
#include <functional>

#include "solver/task.hpp"

namespace conecut {

/// Solves, and then writes a proof of the answer to the task's certificate. The result claims what that does.
Result solve_with_certificate(const Task& task, std::atomic<bool>& stop, std::function<bool()> fault = {});

}  // namespace conecut
