#pragma once

#include "heuristics/neighbourhoods/neighbourhood_search.hpp"

namespace conecut::heuristics {

/// Relaxation-induced neighbourhood search: fixes the columns on which the incumbent and the node's solution agree.
class Rins final : public NeighbourhoodSearch {
 public:
  static std::vector<Option> options() { return {Budget::option(0.1)}; }
  explicit Rins(const PluginOptions& options) : NeighbourhoodSearch(options, /*patience=*/2) {}

 private:
  std::span<const double> centre(const NodeView& node) const override { return node.incumbent(); }
  std::optional<Box> neighbourhood(NodeView& node, std::span<const int> to_fix, std::span<const int> to_free) override;
};

}  // namespace conecut::heuristics
