#include "cuts/built_in.hpp"
#include "cuts/perspective/separator.hpp"

namespace conecut::cuts {

void add_perspective(std::vector<PluginRecipe>& recipes) {
  recipes.push_back(recipe_for<Separator, perspective::PerspectiveCuts>("perspective"));
}

}  // namespace conecut::cuts
