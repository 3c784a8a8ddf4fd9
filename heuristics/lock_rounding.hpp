#pragma once

#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/locks.hpp"

namespace conecut::heuristics {

/// Rounds each fractional column in a direction that no constraint objects to, where all have one.
class LockRounding final : public Heuristic {
 public:
  static std::vector<Option> options() { return {Budget::option(0.02)}; }
  explicit LockRounding(const PluginOptions& options) : budget_(options, /*patience=*/100) {}
  void search(NodeView& node) override;

 private:
  void round(NodeView& node);

  Budget budget_;
  std::vector<Locks> locks_;
  std::vector<double> point_;
};

}  // namespace conecut::heuristics
