#pragma once

#include <span>
#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"

namespace conecut::heuristics {

/// Looks for a first incumbent. It alternates between rounding a point of the relaxation, with propagation, and
/// projecting the result back. The objective guides the first projections, and then fades.
class FeasibilityPump final : public Heuristic {
 public:
  static constexpr bool needs_whole_problem = true;

  static std::vector<Option> options() { return {Budget::option(0.05)}; }
  explicit FeasibilityPump(const PluginOptions& options) : budget_(options, /*patience=*/2) {}
  void search(NodeView& node) override;

 private:
  void pump(NodeView& node);
  /// Rounds x into target_, and solves for the other columns if propagation accepts all of it.
  void round(NodeView& node, std::span<const double> x);
  void break_cycle(NodeView& node, std::span<const double> x, bool violently);

  Budget budget_;
  std::int64_t root_work_ = 0;
  std::vector<int> integers_;
  std::vector<double> target_;  // by position in integers_
};

}  // namespace conecut::heuristics
