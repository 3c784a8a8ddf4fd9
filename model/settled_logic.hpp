#pragma once

#include <span>

#include "conecut/model.hpp"

namespace conecut {

/// The continuous model that is left, as a minimisation, when the integers and every logical choice stay as they are
/// at a feasible point. All its points are feasible for the model.
Model with_logic_settled(const Model& model, std::span<const double> x);

}  // namespace conecut
