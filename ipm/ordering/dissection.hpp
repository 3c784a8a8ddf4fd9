#pragma once

#include <vector>

#include "ipm/factor/ceiling.hpp"
#include "ipm/factor/pattern.hpp"

namespace conecut::ipm {

/// An order in which each separator follows the two parts that it separates. Returns false when it gives up at the
/// ceiling.
bool order_by_nested_dissection(const Graph& graph, Ceiling ceiling, LimitCheck& check, std::vector<int>& order);

}  // namespace conecut::ipm
