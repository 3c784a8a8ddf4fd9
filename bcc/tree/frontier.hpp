#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "bcc/incumbent/incumbent.hpp"
#include "bcc/tree/knowledge.hpp"

namespace conecut::bcc {

/// What a search has done and proved, apart from its incumbent and its open nodes.
struct Progress {
  void merge(const Progress& other) {
    nodes += other.nodes;
    known_bound = std::max(known_bound, other.known_bound);
    closed_bound = std::min(closed_bound, other.closed_bound);
    found_ray = found_ray || other.found_ray;
  }

  /// On the whole problem.
  double bound(double open_bound, double objective) const {
    return std::min(std::max(std::min(open_bound, closed_bound), known_bound), objective);
  }
  bool is_unbounded(const Incumbent& incumbent) const { return found_ray && incumbent.exists(); }
  /// Whether the open nodes no longer matter.
  bool is_decided(const Incumbent& incumbent) const {
    return is_unbounded(incumbent) || known_bound == infinity || incumbent.is_proved_by(known_bound);
  }

  std::int64_t nodes = 0;
  double known_bound = -infinity;  ///< on the whole problem, from outside this tree
  double closed_bound = infinity;  ///< of all that was pruned within the gap, or given up
  bool found_ray = false;          ///< along which any feasible point would improve without end
};

/// All that it takes to go on with a search, apart from the incumbent.
struct Frontier {
  std::vector<RankedNode> open = {};
  Progress progress = {};
  Knowledge knowledge = {};
};

}  // namespace conecut::bcc
