#pragma once

#include <vector>

#include "conecut/problem.hpp"

namespace conecut::heuristics {

/// The counts of rows and cone rows that may object when a column moves.
struct Locks {
  int down = 0;
  int up = 0;
  int entries = 0;  ///< in either direction

  bool is_stuck() const { return down > 0 && up > 0; }
};

/// By column.
std::vector<Locks> count_locks(const Problem& problem);

}  // namespace conecut::heuristics
