#pragma once

#include <optional>
#include <span>
#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/improvement/exchanges.hpp"
#include "ipm/engine.hpp"

namespace conecut::heuristics {

/// Improves the incumbent by solving for its continuous columns again, and by exchanges of one or two integers.
///
/// The optimum under fixed integers is convex in their values, and the reduced costs are a subgradient. So every
/// solve bounds the objective of all the other exchanges, and most of them are dropped without a solve of their own.
class Swaps final : public Heuristic {
 public:
  static constexpr bool needs_whole_problem = true;

  static std::vector<Option> options() { return {Budget::option(0.05)}; }
  explicit Swaps(const PluginOptions& options) : budget_(options, /*patience=*/4), forced_(options.forced()) {}
  void search(NodeView& node) override;

 private:
  struct Neighbour {
    Exchange exchange;
    double bound = -infinity;  ///< on its objective
    double rank = 0.0;         ///< the lowest is tried first
  };

  void descend(NodeView& node);
  void centre_on_incumbent(NodeView& node);
  void list_neighbours(NodeView& node, std::span<const double> slopes, double bound);
  void try_best_neighbour(NodeView& node);
  /// Solves with the integers fixed at the centre's neighbour, and offers a better point.
  const ipm::Solution& solve_at(NodeView& node, Exchange exchange);
  /// Only a point below this counts as progress.
  double target() const;

  Budget budget_;
  bool forced_;
  std::optional<ExchangeFinder> finder_;
  ipm::Engine engine_;
  const ipm::Solution* winner_ = nullptr;  // the last solve, if it gave the incumbent
  std::vector<double> centre_;
  double centre_objective_ = infinity;
  std::vector<double> fixed_lower_;
  std::vector<double> fixed_upper_;
  std::vector<Neighbour> neighbours_;  // those not yet tried
};

}  // namespace conecut::heuristics
