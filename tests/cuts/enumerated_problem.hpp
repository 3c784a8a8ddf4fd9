#pragma once

#include <vector>

#include "conecut/problem.hpp"

namespace conecut::testing {

/// A feasible linear problem, with points whose hull is that of its feasible set. Their objectives are integers.
struct EnumeratedProblem {
  Problem problem;
  std::vector<std::vector<double>> points;
};

/// By seed: knapsacks over binaries, rows over general integers, packing rows, or a fixed-charge network.
EnumeratedProblem enumerated_problem(unsigned seed);

}  // namespace conecut::testing
