#pragma once

#include <optional>

#include "conecut/model.hpp"
#include "conecut/result.hpp"
#include "model/check.hpp"

namespace conecut {

/// The duals that go with a result, if they can be had within the time.
std::optional<Duals> duals_for(const Model& model, const Result& result, Integrality integrality, double seconds);

}  // namespace conecut
