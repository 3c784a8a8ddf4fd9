#pragma once

#include "bcc/active_node.hpp"

namespace conecut::bcc {

/// Tightens the integer columns that cannot move far from their bound without passing the objective limit.
/// `solution` is the node's latest.
void fix_by_reduced_costs(ActiveNode& node, const RelaxedSolution& solution, double objective_limit);

}  // namespace conecut::bcc
