#include "relaxations/registry.hpp"

#include <algorithm>
#include <array>

#include "cones/norm_view.hpp"
#include "ipm/engine.hpp"
#include "relaxations/cardinality/relaxation.hpp"
#include "relaxations/completion.hpp"
#include "relaxations/hybrid/hybrid_relaxation.hpp"
#include "relaxations/integer_ray.hpp"
#include "relaxations/iterative/iterative.hpp"

namespace conecut::bcc {
namespace {

/// Beyond this, LPs would not get a turn for hours, and their outer approximation is gigabytes to build and to free.
constexpr int most_cone_rows_for_lp = 500'000;

using Structure = presolve::Structure;

bool is_conic(const Problem& problem, const Structure& /*structure*/, const Settings& /*settings*/) {
  return ipm::takes(problem);
}

bool is_moderate(const Problem& problem, const Structure& structure, const Settings& settings) {
  return is_conic(problem, structure, settings) && problem.cone_rows.size() <= most_cone_rows_for_lp;
}

bool counts_nonzeros(const Problem& problem, const Structure& structure, const Settings& settings) {
  return settings.cardinality && has_only_norms(problem) && cardinality::fits(structure);
}

/// A norm that is mostly of single integers needs cuts on its head, and the active set has no column for that.
bool needs_its_head(const Problem& problem, const presolve::QuadraticObjective& objective) {
  if (!objective.is_norm()) return false;
  const Cone& cone = problem.cones[objective.epigraphs[0].cone];
  int singles = 0;
  for (int i = cone.start; i < cone.start + cone.size; ++i) {
    singles += static_cast<int>(problem.cone_rows[i].size() == 1 && problem.integer[problem.cone_rows[i][0].index]);
  }
  return 2 * singles >= cone.size;
}

bool is_quadratic(const Problem& problem, const Structure& structure, const Settings& settings) {
  if (!has_only_norms(problem) || !is_moderate(problem, structure, settings)) return false;
  const presolve::QuadraticObjective* objective = structure.quadratic_objective();
  return objective != nullptr && !needs_its_head(problem, *objective);
}

bool is_any(const Problem& /*problem*/, const Structure& /*structure*/, const Settings& /*settings*/) { return true; }

/// An engine with this relaxation, and with the usual completion and search for rays.
template <class Kind>
constexpr Engine with(Engine engine = {}) {
  engine.make_relaxation = [](const Context& context, const ActiveCuts& cuts, [[maybe_unused]] Completion& completion,
                              Stats& stats) -> std::unique_ptr<Relaxation> {
    if constexpr (std::constructible_from<Kind, const Context&, const ActiveCuts&, Stats&>) {
      return std::make_unique<Kind>(context, cuts, stats);
    } else {
      return std::make_unique<Kind>(context, cuts, completion, stats);
    }
  };
  engine.make_completion = make_completion;
  engine.has_integer_ray = has_integer_ray;
  return engine;
}

constexpr std::array recipes{
    EngineRecipe{"cardinality", false, counts_nonzeros, NormForm::either,
                 with<CardinalityRelaxation>({.gains_from_cuts = false})},
    EngineRecipe{"active_set", true, is_quadratic, NormForm::either, with<QuadraticRelaxation>(),
                 ContinuousMethod::active_set},
    EngineRecipe{"hybrid", false, is_moderate, NormForm::either, with<HybridRelaxation>()},
    EngineRecipe{"ipm", true, is_conic, NormForm::second_order_cones, with<IpmRelaxation>(),
                 ContinuousMethod::interior_point},
    EngineRecipe{"lp", true, is_conic, NormForm::own_cones, with<HybridRelaxation>()},
    EngineRecipe{"iterative", true, is_conic, NormForm::second_order_cones,
                 with<HybridRelaxation>({.solve_before_tree = solve_iteratively})},
    EngineRecipe{"cutting_planes", false, is_any, NormForm::either, with<LpRelaxation>({.gives_up_at_root = true})},
};

}  // namespace

std::span<const EngineRecipe> engines() { return recipes; }

const EngineRecipe* named_engine(std::string_view name) {
  const auto* found = std::ranges::find(recipes, name, &EngineRecipe::name);
  return found != recipes.end() ? found : nullptr;
}

ContinuousMethod continuous_method(const Settings& settings) {
  const EngineRecipe* named = named_engine(settings.engine);
  return named != nullptr ? named->method : ContinuousMethod::any;
}

const Engine& choose_engine(const Problem& problem, const Structure& structure, const Settings& settings, Needs needs) {
  const auto serves = [&](const EngineRecipe& recipe) {
    return (recipe.engine.gains_from_cuts || !needs.cuts) && recipe.fits(problem, structure, settings);
  };
  const EngineRecipe* named = named_engine(settings.engine);
  return (named != nullptr && serves(*named) ? named : std::ranges::find_if(recipes, serves))->engine;
}

}  // namespace conecut::bcc
