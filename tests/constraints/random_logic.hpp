#pragma once

#include "conecut/model.hpp"
#include "tests/stress/dice.hpp"

namespace conecut::testing {

/// A few variables under indicators, ordered sets and semi-continuity. The linear data are whole numbers. Without
/// `has_bounds`, each variable but the binaries lacks one bound or both.
Model random_logic(stress::Dice& dice, bool has_bounds);

}  // namespace conecut::testing
