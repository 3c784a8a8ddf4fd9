#pragma once

#include <cstdint>
#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"

namespace conecut::heuristics {

/// Çay's conic rounding: linear integer problems on a growing pool of Jordan frames. Primal rounds restrict the cones
/// to the frames, and dual rounds relax the cones to the frames' tangents, which also gives a bound.
class ConicRounding final : public Heuristic {
 public:
  static constexpr bool needs_whole_problem = true;

  static std::vector<Option> options();
  explicit ConicRounding(const PluginOptions& options);
  void search(NodeView& node) override;

 private:
  enum class Mode { hybrid, primal, dual, primal_dual };

  bool is_primal(int round) const;
  void run(NodeView& node, std::int64_t work);

  Budget budget_;
  Mode mode_ = Mode::hybrid;
  int rounds_;
  bool forced_;
  std::int64_t root_work_ = 0;
};

}  // namespace conecut::heuristics
