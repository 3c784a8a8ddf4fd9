#pragma once

#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"

namespace conecut::heuristics {

/// Fixes the integer columns one by one at the nearest value that propagation allows, and solves for the rest.
class FixAndSolve final : public Heuristic {
 public:
  static std::vector<Option> options() { return {Budget::option(0.03)}; }
  explicit FixAndSolve(const PluginOptions& options) : budget_(options) {}
  void search(NodeView& node) override;

 private:
  Budget budget_;
  int attempts_ = 0;
};

}  // namespace conecut::heuristics
