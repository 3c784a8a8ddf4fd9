#include "cuts/built_in.hpp"
#include "cuts/conic_mir/conic_mir.hpp"

namespace conecut::cuts {

void add_conic_mir(std::vector<PluginRecipe>& recipes) {
  recipes.push_back(recipe_for<Separator, ConicMir>("conic_mir"));
}

}  // namespace conecut::cuts
