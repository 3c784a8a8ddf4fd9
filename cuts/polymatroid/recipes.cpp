#include "cuts/built_in.hpp"
#include "cuts/polymatroid/separator.hpp"

namespace conecut::cuts {

void add_polymatroid(std::vector<PluginRecipe>& recipes) {
  recipes.push_back(recipe_for<Separator, Polymatroid>("polymatroid"));
}

}  // namespace conecut::cuts
