#include "cuts/built_in.hpp"
#include "cuts/dcc/separator.hpp"

namespace conecut::cuts {

void add_dcc(std::vector<PluginRecipe>& recipes) {
  recipes.push_back(recipe_for<Separator, dcc::DisjunctiveCuts>("dcc"));
}

}  // namespace conecut::cuts
