#include "heuristics/neighbourhoods/rins.hpp"

#include <algorithm>
#include <cmath>

#include "heuristics/fixing.hpp"

namespace conecut::heuristics {

// The node's own bounds play no part. Continuous columns keep the problem's, which leave presolve the most freedom.
std::optional<Rins::Box> Rins::neighbourhood(NodeView& node, std::span<const int> to_fix,
                                             std::span<const int> /*to_free*/) {
  Box box{node.problem().lower, node.problem().upper};
  for (const int j : integer_columns(node.problem())) {
    box.lower[j] = node.root_lower()[j];
    box.upper[j] = node.root_upper()[j];
  }
  for (const int j : to_fix) {
    box.lower[j] = box.upper[j] = std::clamp(std::round(node.incumbent()[j]), box.lower[j], box.upper[j]);
  }
  return box;
}

}  // namespace conecut::heuristics
