#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/fingerprints.hpp"

namespace conecut::heuristics {

/// Fixes most integer columns, and solves what is left as a subproblem. The share that stays free grows after a
/// subproblem that was exhausted in vain, and shrinks after one that was too hard.
class NeighbourhoodSearch : public Heuristic {
 public:
  static constexpr bool needs_whole_problem = true;

  void search(NodeView& node) final;

 protected:
  struct Box {
    std::vector<double> lower;
    std::vector<double> upper;
  };

  NeighbourhoodSearch(const PluginOptions& options, int patience) : budget_(options, patience) {}

 private:
  /// The point at which columns are fixed, once rounded. Empty when there is none yet.
  virtual std::span<const double> centre(const NodeView& node) const = 0;
  /// Gives the bounds of the neighbourhood, or nothing when it is known to hold no better point.
  virtual std::optional<Box> neighbourhood(NodeView& node, std::span<const int> to_fix,
                                           std::span<const int> to_free) = 0;

  enum class Outcome { improved, exhausted, too_hard };

  void explore(NodeView& node);
  Outcome solve(NodeView& node, const Box& box);
  void adapt(Outcome outcome);

  Budget budget_;
  Fingerprints explored_;
  std::int64_t root_work_ = 0;
  double free_share_ = 0.0;  // zero until the first attempt sets it
  int attempts_ = 0;
};

}  // namespace conecut::heuristics
