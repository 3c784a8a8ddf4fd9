#pragma once

#include <optional>

#include "conecut/model.hpp"

namespace conecut::testing {

/// The least objective, as a minimisation, over each value of the narrow integers and each case of the logic. It is
/// infinite if the model is infeasible, and minus that if it is unbounded. A linear case is solved exactly. One with
/// cones, squares or wide integers goes to the solver as a model without logic, and there is no answer if that fails.
std::optional<double> enumerated_optimum(const Model& model);

}  // namespace conecut::testing
