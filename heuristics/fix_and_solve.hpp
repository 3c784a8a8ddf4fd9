#pragma once

#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"

namespace conecut::heuristics {

/// Fixes the integer columns one by one at the nearest value that propagation allows, and solves for the rest.
class FixAndSolve final : public Heuristic {
 public:
  static std::vector<Option> options() { return {Budget::option(0.03)}; }
  explicit FixAndSolve(const PluginOptions& options) : budget_(options, /*patience=*/4) {}
  void search(NodeView& node) override;

 private:
  void fix_and_solve(NodeView& node);

  Budget budget_;
  int attempts_ = 0;
};

}  // namespace conecut::heuristics
