#pragma once

#include <vector>

#include "conecut/plugins.hpp"

namespace conecut::cuts {

/// The separators that ship with conecut, in the order in which they are called.
std::vector<PluginRecipe> built_in();

void add_lift(std::vector<PluginRecipe>& recipes);

}  // namespace conecut::cuts
