#pragma once

#include <span>

#include "conecut/node.hpp"
#include "heuristics/locks.hpp"

namespace conecut::heuristics {

/// A column that is fractional in the solution of a dive.
struct DiveCandidate {
  int column = 0;
  double value = 0.0;
  double fraction = 0.0;
  Locks locks;

  double distance(bool up) const { return up ? 1.0 - fraction : fraction; }
};

struct Advice {
  bool up = false;
  double rank = 0.0;  ///< the lowest is rounded first
};

struct DiveRule {
  const char* name;
  Advice (*advise)(const NodeView& node, const DiveCandidate& candidate);
  bool needs_incumbent = false;
  bool thins_first = false;
};

/// In the order of their first dives.
std::span<const DiveRule> dive_rules();

}  // namespace conecut::heuristics
