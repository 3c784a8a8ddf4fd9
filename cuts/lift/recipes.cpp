#include "cuts/built_in.hpp"
#include "cuts/lift/combined_branching.hpp"
#include "cuts/lift/separator.hpp"

namespace conecut::cuts {

void add_lift(std::vector<PluginRecipe>& recipes) {
  recipes.push_back(recipe_for<Separator, LiftAndProject>("lift_and_project"));
  recipes.push_back(recipe_for<BranchingRule, CombinedBranching>("combined"));
}

}  // namespace conecut::cuts
