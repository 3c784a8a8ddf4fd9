#pragma once

#include "conecut/plugins.hpp"

namespace conecut::heuristics {

/// Solves the mean-risk problem within a model, once. The point is optimal when the model has nothing else.
class MeanRisk final : public Heuristic {
 public:
  void search(NodeView& node) override;

 private:
  bool has_looked_ = false;
};

}  // namespace conecut::heuristics
