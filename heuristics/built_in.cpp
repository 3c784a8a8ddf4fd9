#include "heuristics/built_in.hpp"

namespace conecut::heuristics {

PluginRecipe mean_risk_heuristic();
PluginRecipe components_heuristic();
PluginRecipe lock_rounding_heuristic();
PluginRecipe feasibility_pump_heuristic();
PluginRecipe fix_and_solve_heuristic();
PluginRecipe dive_heuristic();
PluginRecipe rens_heuristic();
PluginRecipe conic_rounding_heuristic();
PluginRecipe rins_heuristic();
PluginRecipe swaps_heuristic();
PluginRecipe feasibility_jump_heuristic();

std::vector<PluginRecipe> built_in() {
  return {mean_risk_heuristic(),
          components_heuristic(),
          lock_rounding_heuristic(),
          fix_and_solve_heuristic(),
          dive_heuristic(),
          feasibility_pump_heuristic(),
          rens_heuristic(),
          conic_rounding_heuristic(),
          rins_heuristic(),
          swaps_heuristic(),
          feasibility_jump_heuristic()};
}

}  // namespace conecut::heuristics
