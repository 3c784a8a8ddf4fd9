#pragma once

#include <algorithm>
#include <cmath>

#include "conecut/plugins.hpp"

namespace conecut::branching {

inline double distance_down(const Candidate& candidate) { return candidate.value - std::floor(candidate.value); }
inline double distance_up(const Candidate& candidate) { return 1.0 - distance_down(candidate); }

/// Branches on the first of the candidates with the highest score.
template <class Score>
Branching on_highest(const NodeView& node, Score score) {
  const Candidate& best = *std::ranges::max_element(node.fractional(), {}, score);
  return Branching::on_column(best.column, best.value);
}

}  // namespace conecut::branching
