#pragma once

#include <functional>
#include <vector>

#include "presolve/budget.hpp"
#include "presolve/draft/matrix.hpp"

namespace conecut::presolve {

/// line = ratio * first, where `first` is the earliest line of its direction.
struct ParallelPair {
  int first;
  int line;
  double ratio;
};

/// Finds, by hashing, the lines that are multiples of an earlier one. `width` is the count of crossing lines.
std::vector<ParallelPair> find_parallel(const Lines& lines, int width, const std::function<bool(int)>& is_eligible,
                                        Budget& budget);

}  // namespace conecut::presolve
