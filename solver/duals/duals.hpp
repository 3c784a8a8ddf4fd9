#pragma once

#include <functional>
#include <optional>

#include "conecut/model.hpp"
#include "conecut/result.hpp"
#include "model/check.hpp"

namespace conecut {

/// The duals that go with a result, if they can be had before a stop.
std::optional<Duals> duals_for(const Model& model, const Result& result, Integrality integrality,
                               const std::function<bool()>& should_stop);

}  // namespace conecut
