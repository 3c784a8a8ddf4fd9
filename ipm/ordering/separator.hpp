#pragma once

#include <vector>

#include "ipm/ordering/partition.hpp"

namespace conecut::ipm {

/// Finds a light set of nodes without which the graph falls into two parts of similar weight.
std::vector<Part> find_separator(const WeightedGraph& graph, LimitCheck& check);

}  // namespace conecut::ipm
