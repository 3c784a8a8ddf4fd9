#include "cuts/built_in.hpp"

namespace conecut::cuts {

void add_binary_symmetric(std::vector<PluginRecipe>& /*recipes*/) {}

}  // namespace conecut::cuts
