#pragma once

#include <vector>

#include "conecut/plugins.hpp"

namespace conecut::cuts {

/// The separators that ship with conecut, in the order in which they are called.
std::vector<PluginRecipe> built_in();

}  // namespace conecut::cuts
