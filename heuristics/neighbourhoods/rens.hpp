#pragma once

#include "heuristics/neighbourhoods/neighbourhood_search.hpp"

namespace conecut::heuristics {

/// Relaxation-enforced neighbourhood search: looks for the best rounding of the node's solution.
class Rens final : public NeighbourhoodSearch {
 public:
  static std::vector<Option> options() { return {Budget::option(0.05)}; }
  explicit Rens(const PluginOptions& options) : NeighbourhoodSearch(options, /*patience=*/1) {}

 private:
  std::span<const double> centre(const NodeView& node) const override { return node.x(); }
  std::optional<Box> neighbourhood(NodeView& node, std::span<const int> to_fix, std::span<const int> to_free) override;
};

}  // namespace conecut::heuristics
