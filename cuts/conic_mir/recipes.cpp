#include "cuts/built_in.hpp"

namespace conecut::cuts {

void add_conic_mir(std::vector<PluginRecipe>& /*recipes*/) {}

}  // namespace conecut::cuts
