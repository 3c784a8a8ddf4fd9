#pragma once

#include <vector>

#include "conecut/plugins.hpp"

// The rules that score a candidate by the product of its children's gains. They differ only in when they
// measure those gains by solving the children, and when they trust the pseudocosts.

namespace conecut::branching {

/// Never measures.
class Pseudocosts final : public BranchingRule {
 public:
  std::optional<Branching> choose(NodeView& node) override;
};

/// Always measures.
class Strong final : public BranchingRule {
 public:
  static std::vector<Option> options();
  explicit Strong(const PluginOptions& options);
  std::optional<Branching> choose(NodeView& node) override;

 private:
  double lookahead_;
};

/// Measures near the root.
class Hybrid final : public BranchingRule {
 public:
  static std::vector<Option> options();
  explicit Hybrid(const PluginOptions& options);
  std::optional<Branching> choose(NodeView& node) override;

 private:
  double depth_;
  double lookahead_;
};

/// Measures the columns that have been observed too rarely, as far as a budget of work allows.
class Reliability final : public BranchingRule {
 public:
  static std::vector<Option> options();
  explicit Reliability(const PluginOptions& options);
  std::optional<Branching> choose(NodeView& node) override;

 private:
  bool is_within_budget(const NodeView& node) const;

  double observations_;
  double lookahead_;
  double effort_;
  double head_start_;
};

}  // namespace conecut::branching
