#include "cuts/built_in.hpp"

namespace conecut::cuts {

void add_polymatroid(std::vector<PluginRecipe>& /*recipes*/) {}

}  // namespace conecut::cuts
