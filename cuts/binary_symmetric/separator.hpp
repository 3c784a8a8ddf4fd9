#pragma once

#include <optional>
#include <vector>

#include "conecut/plugins.hpp"
#include "cuts/binary_symmetric/continuous_part.hpp"
#include "cuts/budget.hpp"

namespace conecut::cuts::binary_symmetric {

/// Drewes and Pokutta's cuts for weakly coupled 0/1 problems: the cones of the strong quadratic equivalent, and the
/// optimality and feasibility cuts, which treat alike all assignments that leave the same room in the cones.
class SymmetricCuts final : public Separator {
 public:
  static constexpr bool needs_whole_problem = true;

  static std::vector<Option> options();
  explicit SymmetricCuts(const PluginOptions& options);

  void separate(NodeView& node) override;

 private:
  void detect(NodeView& node);
  bool add_strong_cones(NodeView& node);
  bool add_linear_cuts(NodeView& node);
  void try_decomposition(NodeView& node);

  Budget budget_;
  std::int64_t decomposition_work_;
  std::optional<WeakCoupling> coupling_;  // absent until the first call
  std::optional<ContinuousPart> part_;    // absent without the structure
  std::vector<bool> is_added_;            // by coupled cone
};

}  // namespace conecut::cuts::binary_symmetric
