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
  /// Returns false when propagation refutes it. Counts the trials that it leaves open.
  bool fix_integers(NodeView& node, bool upwards, int& trials) const;

  Budget budget_;
  int passes_ = 0;
};

}  // namespace conecut::heuristics
