#pragma once

#include <functional>

#include "bcc/context.hpp"
#include "bcc/plugins/plugin_set.hpp"

namespace conecut::bcc {

/// Classical outer approximation: a MILP over the tangents gives a bound and integers, and their conic subproblem
/// gives a point and further tangents. The separators see the solution of the relaxation and of each MILP, and their
/// cuts join the next MILP. It reports each new bound. It stops short of a proof when the relaxation is unbounded, or
/// when the tangents fail to exclude an assignment; a tree must then take over.
Conclusion solve_iteratively(const Context& context, PluginSet& plugins, Stats& stats,
                             const std::function<void(const Conclusion&)>& report);

}  // namespace conecut::bcc
