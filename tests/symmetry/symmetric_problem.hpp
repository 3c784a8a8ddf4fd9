#pragma once

#include <optional>

#include "conecut/model.hpp"
#include "tests/stress/dice.hpp"

namespace conecut::testing {

/// A random model on a grid of integers, whose rows, cones and objective are closed under a group. One in six has a
/// further constraint that breaks some of the symmetry.
struct SymmetricProblem {
  Model model;
  std::optional<double> optimum;  ///< by enumeration
};

SymmetricProblem symmetric_problem(stress::Dice& dice);

}  // namespace conecut::testing
