#pragma once

#include <vector>

#include "conecut/plugins.hpp"

namespace conecut::cuts::dcc {

/// The order in which fractional columns get their cuts.
class Order {
 public:
  static Option option();
  explicit Order(const PluginOptions& options);

  std::vector<int> columns(const NodeView& node);

 private:
  enum class Rule { most_fractional, highest_cost, idiosyncratic_risk, portfolio_risk };

  double score(const Candidate& candidate) const;

  Rule rule_;
  std::vector<double> weights_;  // by column: its return or its variance
};

}  // namespace conecut::cuts::dcc
