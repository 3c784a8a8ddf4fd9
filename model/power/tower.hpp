#pragma once

#include <vector>

#include "model/lowering/extended_problem.hpp"
#include "model/power/order_cone.hpp"

namespace conecut::power {

/// The tower of variables: a norm of J entries as J - 1 cells c >= ||a, b||_p over nonnegative columns, in
/// ceil(log2 J) levels. Adds the columns and the rows at its foot, and returns the cells.
std::vector<OrderCone> build_tower(const OrderCone& norm, lowering::ExtendedProblem& target);

}  // namespace conecut::power
