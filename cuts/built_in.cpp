#include "cuts/built_in.hpp"

namespace conecut::cuts {

std::vector<PluginRecipe> built_in() { return {}; }

}  // namespace conecut::cuts
