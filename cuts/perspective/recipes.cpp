#include "cuts/built_in.hpp"

namespace conecut::cuts {

void add_perspective(std::vector<PluginRecipe>& /*recipes*/) {}

}  // namespace conecut::cuts
