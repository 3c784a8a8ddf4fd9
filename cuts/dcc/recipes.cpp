#include "cuts/built_in.hpp"

namespace conecut::cuts {

void add_dcc(std::vector<PluginRecipe>& /*recipes*/) {}

}  // namespace conecut::cuts
