#pragma once

#include <vector>

#include "conecut/plugins.hpp"

namespace conecut::branching {

/// Branches on a general disjunction a'x <= b or a'x >= b + 1, with coefficients of 1 and -1, chosen so that the
/// node's solution is far from both sides.
class Disjunction final : public BranchingRule {
 public:
  static std::vector<Option> options();
  explicit Disjunction(const PluginOptions& options);
  std::optional<Branching> choose(NodeView& node) override;

 private:
  double most_terms_;
};

}  // namespace conecut::branching
