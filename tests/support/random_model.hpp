#pragma once

#include <optional>
#include <vector>

#include "conecut/model.hpp"

namespace conecut::testing {

/// A small model whose optimum is known without a solver: the integers are enumerated, and for fixed integers
/// every continuous variable has a closed form.
struct RandomModel {
  Model model;
  std::optional<double> optimum;  ///< absent when the model is infeasible
  std::vector<double> solution;
};

/// By seed, it mixes general integers, rows, a ball, a norm in the objective, switched variables and the senses.
RandomModel random_model(unsigned seed);

}  // namespace conecut::testing
