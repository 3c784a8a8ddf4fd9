#include "heuristics/built_in.hpp"

#include "heuristics/conic_rounding/conic_rounding.hpp"
#include "heuristics/diving/dive.hpp"
#include "heuristics/fix_and_solve.hpp"
#include "heuristics/improvement/swaps.hpp"
#include "heuristics/lock_rounding.hpp"
#include "heuristics/mean_risk/mean_risk.hpp"
#include "heuristics/neighbourhoods/rens.hpp"
#include "heuristics/neighbourhoods/rins.hpp"
#include "heuristics/pump/feasibility_pump.hpp"

namespace conecut::heuristics {

std::vector<PluginRecipe> built_in() {
  return {
      recipe_for<Heuristic, MeanRisk>("mean_risk"),
      recipe_for<Heuristic, LockRounding>("lock_rounding"),
      recipe_for<Heuristic, FeasibilityPump>("feasibility_pump"),
      recipe_for<Heuristic, FixAndSolve>("fix_and_solve"),
      recipe_for<Heuristic, Dive>("dive"),
      recipe_for<Heuristic, Rens>("rens"),
      recipe_for<Heuristic, ConicRounding>("conic_rounding"),
      recipe_for<Heuristic, Rins>("rins"),
      recipe_for<Heuristic, Swaps>("swaps"),
  };
}

}  // namespace conecut::heuristics
