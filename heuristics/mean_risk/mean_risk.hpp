#pragma once

#include "conecut/plugins.hpp"

namespace conecut::heuristics {

/// Solves the mean-risk problem within a model, once. The point is optimal when the model has nothing else.
class MeanRisk final : public Heuristic {
 public:
  static constexpr bool needs_whole_problem = true;

  /// The cuts find the same point about as soon, so it runs only on request.
  explicit MeanRisk(const PluginOptions& options) : is_due_(options.forced()) {}

  void search(NodeView& node) override;

 private:
  bool is_due_;
};

}  // namespace conecut::heuristics
