#pragma once

#include <span>
#include <vector>

#include "bcc/nodes/active_node.hpp"

// What to do where a node's relaxation is unbounded. Its ray may break a logical constraint, and one that keeps them
// all from some points may not from others.

namespace conecut::bcc {

/// A point far along the ray of a solution, which shows the constraints that the ray breaks.
std::vector<double> far_point(const RelaxedSolution& solution, int columns);

/// Offers the incumbent a point of a problem on the tree's columns. Returns whether it found a feasible one.
bool offer_any_point(Problem problem, const Context& context, ActiveNode& node);

/// Settles the node's logic as it is at the far point. Returns whether the convex problem that is left has both an
/// integer ray and a feasible point, which is offered to the incumbent.
bool is_unbounded_case(const Context& context, ActiveNode& node, std::span<const double> far);

}  // namespace conecut::bcc
