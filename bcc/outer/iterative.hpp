#pragma once

#include <functional>

#include "bcc/context.hpp"

namespace conecut::bcc {

/// Classical outer approximation: a MILP over the tangents gives a bound and integers, and their conic subproblem
/// gives a point and further tangents. It reports each new bound. It stops short of a proof when the relaxation is
/// unbounded, or when the tangents fail to exclude an assignment; a tree must then take over.
Conclusion solve_iteratively(const Context& context, Stats& stats,
                             const std::function<void(const Conclusion&)>& report);

}  // namespace conecut::bcc
