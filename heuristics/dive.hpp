#pragma once

#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"

namespace conecut::heuristics {

/// Rounds some columns, solves the relaxation, and repeats until its solution is integral. A solve can cost as much
/// as a node, so each step rounds a batch. Dives alternate between rounding up and rounding to the nearest integer.
class Dive final : public Heuristic {
 public:
  static std::vector<Option> options();
  explicit Dive(const PluginOptions& options);
  void search(NodeView& node) override;

 private:
  Budget budget_;
  double most_solves_;
  int dives_ = 0;
};

}  // namespace conecut::heuristics
