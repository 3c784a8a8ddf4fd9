#include "cuts/built_in.hpp"

#include "cuts/linear/clique.hpp"
#include "cuts/linear/cmir.hpp"
#include "cuts/linear/cover.hpp"
#include "cuts/linear/flow_cover.hpp"
#include "cuts/linear/gomory.hpp"
#include "cuts/linear/implied_bound.hpp"
#include "cuts/linear/zero_half.hpp"

namespace conecut::cuts {

std::vector<PluginRecipe> built_in() {
  // Those that probe follow those that read the tableau: a column that they fix no longer agrees with it.
  std::vector<PluginRecipe> recipes{
      recipe_for<Separator, Gomory>("gomory"),      recipe_for<Separator, Cmir>("cmir"),
      recipe_for<Separator, Cover>("cover"),        recipe_for<Separator, FlowCover>("flow_cover"),
      recipe_for<Separator, ZeroHalf>("zero_half"), recipe_for<Separator, ImpliedBound>("implied_bound"),
      recipe_for<Separator, Clique>("clique"),
  };
  add_dcc(recipes);
  add_conic_mir(recipes);
  add_polymatroid(recipes);
  add_perspective(recipes);
  add_binary_symmetric(recipes);
  add_lift(recipes);
  return recipes;
}

}  // namespace conecut::cuts
