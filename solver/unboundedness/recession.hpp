#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "model/affine.hpp"

namespace conecut {

/// A ray or a curve along which the objective falls without end. It can start at any feasible point where the forms are
/// positive, and then passes through ever better points with whole integers.
struct Recession {
  std::vector<Affine> positive_forms;
};

/// Looks for one by linear programs on the problem's data, so that no tolerance hides a small cost. Given a feasible
/// point x, it finds only those that start there. It may miss a direction, and gives up after `work`.
std::optional<Recession> find_recession(const Problem& problem, std::span<const double> x, std::int64_t work,
                                        const std::function<bool()>& should_stop);

/// Whether some column alone improves the objective for ever, and tightens no constraint. This takes one pass.
bool has_free_improvement(const Problem& problem);

}  // namespace conecut
