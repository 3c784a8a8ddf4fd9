#pragma once

#include <vector>

#include "conecut/plugins.hpp"
#include "cuts/budget.hpp"
#include "cuts/perspective/tangents.hpp"

namespace conecut::cuts::perspective {

/// Perspective cuts for the cones that were not reformulated, which without presolve is all of them.
class PerspectiveCuts final : public Separator {
 public:
  static std::vector<Option> options() { return {Budget::option()}; }
  explicit PerspectiveCuts(const PluginOptions& options) : budget_(options) {}

  void separate(NodeView& node) override;

 private:
  void detect(NodeView& node);
  void add_hulls(NodeView& node);
  void add_tangents(NodeView& node);

  Budget budget_;
  bool has_looked_ = false;
  std::vector<ConeBlock> hulls_;
  std::vector<Tangents> diagonals_;
};

}  // namespace conecut::cuts::perspective
