#pragma once

#include "conecut/plugins.hpp"

namespace conecut::heuristics {

/// Keeps a heuristic's work to a share of the work on nodes. The first call is always allowed.
class Budget {
 public:
  static Option option(double share) {
    return Option::real("effort", share, 0, infinity, "Work for this heuristic, as a share of the work on nodes.");
  }
  explicit Budget(const PluginOptions& options) : share_(options.number("effort")), forced_(options.forced()) {}

  bool allows(const NodeView& node) const {
    const Effort effort = node.effort();
    const double urgency = node.incumbent_objective() == infinity ? urgency_without_incumbent : 1.0;
    return forced_ || effort.plugin <= urgency * share_ * effort.nodes;
  }

 private:
  static constexpr double urgency_without_incumbent = 4.0;  // until there is one, no node can be cut off

  double share_;
  bool forced_;
};

}  // namespace conecut::heuristics
