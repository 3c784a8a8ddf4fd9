#pragma once

#include <span>
#include <vector>

#include "ipm/factor/ceiling.hpp"
#include "ipm/factor/pattern.hpp"

namespace conecut::ipm {

/// Whether the node has so many neighbours that it should be set aside, and eliminated last.
bool is_dense(const Graph& graph, int node);

/// An approximate minimum degree order. If there are `stages`, one for each node, it takes the nodes of a lower stage
/// first. Returns false when it gives up at the ceiling.
bool order_by_minimum_degree(const Graph& graph, std::span<const int> stages, Ceiling ceiling, LimitCheck& check,
                             std::vector<int>& order);

}  // namespace conecut::ipm
