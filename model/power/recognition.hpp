#pragma once

#include <functional>
#include <span>
#include <vector>

#include "conecut/extensions.hpp"
#include "model/power/order_cone.hpp"

namespace conecut::power {

/// The norms of a model in their smallest form, and what that leaves of its problem.
struct Recognition {
  /// Sets some columns from the others.
  using Recovery = std::function<void(std::span<double>)>;

  std::vector<OrderCone> norms = {};
  /// Whether the power cones stay as they are. Otherwise they have all become norms.
  bool has_power_cones = false;
  /// Absorbed by the norms. They are in nothing else.
  std::vector<int> columns = {};
  std::vector<bool> is_absorbed_row = {};
  /// To be run from the last to the first.
  std::vector<Recovery> recoveries = {};
};

/// Finds the norms that are written as sums of three-dimensional power cones. In every norm, it replaces an entry
/// that is only a name for a form, or for the positive part of one, by that form. All of this absorbs
/// columns; without that, the result is the model's own norms.
Recognition recognise(const Problem& problem, const Extensions& extensions, bool may_absorb);

}  // namespace conecut::power
