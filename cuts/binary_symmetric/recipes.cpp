#include "cuts/binary_symmetric/separator.hpp"
#include "cuts/built_in.hpp"

namespace conecut::cuts {

void add_binary_symmetric(std::vector<PluginRecipe>& recipes) {
  recipes.push_back(recipe_for<Separator, binary_symmetric::SymmetricCuts>("binary_symmetric"));
}

}  // namespace conecut::cuts
