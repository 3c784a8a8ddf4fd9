#pragma once

#include <vector>

#include "conecut/plugins.hpp"

namespace conecut::search {

/// The lowest bound: the fewest nodes, but late incumbents.
class BestFirst final : public NodeSelector {
 public:
  Rank rank(const OpenNode& node, const SearchState& search) override;
};

class BreadthFirst final : public NodeSelector {
 public:
  Rank rank(const OpenNode& node, const SearchState& search) override;
};

/// The deepest node: the least memory.
class DepthFirst final : public NodeSelector {
 public:
  enum class FirstChild { down, up, nearest };

  explicit DepthFirst(FirstChild first) : first_(first) {}
  Rank rank(const OpenNode& node, const SearchState& search) override;

 private:
  FirstChild first_;
};

/// The node that promises the best point, followed down for as long as its bound stays good.
class BestEstimate final : public NodeSelector {
 public:
  static std::vector<Option> options();
  explicit BestEstimate(const PluginOptions& options);
  Rank rank(const OpenNode& node, const SearchState& search) override;

 private:
  double plunge_gap_;
  double bound_weight_;
};

}  // namespace conecut::search
