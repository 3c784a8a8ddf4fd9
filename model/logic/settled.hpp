#pragma once

#include <span>
#include <vector>

#include "conecut/model.hpp"

namespace conecut {

/// The indices of the indicators whose rows must hold at x.
std::vector<int> indicators_on(const Model& model, std::span<const double> x);

/// The model's Problem, with the bounds that keep the integers and every logical choice as they are at x. The rows of
/// the indicators that are on follow its own.
Problem settled_problem(const Model& model, std::span<const double> x);

}  // namespace conecut
