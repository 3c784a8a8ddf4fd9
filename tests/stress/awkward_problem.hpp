#pragma once

#include <string>
#include <vector>

#include "conecut/problem.hpp"
#include "tests/stress/dice.hpp"

namespace conecut::stress {

/// A small minimisation with its answer, which comes from enumerating the integers: for fixed integers each continuous
/// variable has a closed form.
struct KnownProblem {
  Problem problem;
  double optimum = infinity;
  /// Over the points that are nearly feasible too. A solver may return any objective from here to the optimum.
  double lenient_optimum = infinity;
  std::vector<double> solution;
  bool has_ray = false;  ///< it is then unbounded if it is feasible, and the optima leave the ray out
  std::string story;     ///< what makes it awkward
};

KnownProblem awkward_problem(Dice& dice);

}  // namespace conecut::stress
