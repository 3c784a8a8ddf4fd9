#pragma once

#include <vector>

#include "conecut/plugins.hpp"

// Bonami and Lejeune's rules for portfolios, which rank assets by the diagonal of the covariance matrix.

namespace conecut::branching {

/// That diagonal, for any problem: where ||Fx|| is bounded, x'F'Fx is the variance, and the squared norm of a
/// column of F is its entry. A column outside the cones inherits from the column that it switches or defines.
std::vector<double> column_variances(const Problem& problem);

/// The fractional column with the greatest variance.
class IdiosyncraticRisk final : public BranchingRule {
 public:
  std::optional<Branching> choose(NodeView& node) override;

 private:
  std::vector<double> variances_;
};

/// The fractional column whose rounding changes the Lagrangian most: its variance times the squared distance.
class PortfolioRisk final : public BranchingRule {
 public:
  static std::vector<Option> options();
  explicit PortfolioRisk(const PluginOptions& options);
  std::optional<Branching> choose(NodeView& node) override;

 private:
  double far_weight_;
  std::vector<double> variances_;
};

}  // namespace conecut::branching
