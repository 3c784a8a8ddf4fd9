#pragma once

#include <span>
#include <string_view>

#include "bcc/engine.hpp"

namespace conecut::bcc {

/// How an engine wants a model's p-norms.
enum class NormForm { either, second_order_cones, own_cones };

/// What solves continuous problems: a model without integers, or one whose integers are fixed.
enum class ContinuousMethod {
  any,             ///< whatever suits the problem, and for nodes whatever proves cheaper
  simplex,         ///< the simplex method without cones, and else the interior-point method first
  active_set,      ///< the active set first, where the cones only spell a quadratic objective
  interior_point,  ///< even without cones
};

struct EngineRecipe {
  std::string_view name;
  /// Whether `engine=NAME` chooses it. Otherwise it is chosen for the first problem that it fits.
  bool is_option = false;
  /// `structure` is that of the problem for plugins.
  bool (*fits)(const Problem& problem, const presolve::Structure& structure, const Settings& settings) = nullptr;
  NormForm norms = NormForm::either;
  Engine engine;
  /// It holds once `engine=NAME` asks for this row, even for a problem that the row does not fit.
  ContinuousMethod method = ContinuousMethod::simplex;
};

/// In the order in which `engine=auto` tries them.
std::span<const EngineRecipe> engines();

/// Null for `auto`.
const EngineRecipe* named_engine(std::string_view name);

/// That of the engine that the settings name, and `any` for `auto`.
ContinuousMethod continuous_method(const Settings& settings);

/// The one that the settings name if it fits, and else the first that fits and meets the needs.
const Engine& choose_engine(const Problem& problem, const presolve::Structure& structure, const Settings& settings,
                            Needs needs);

/// Solves a problem without integers, with none of the tree's set-up.
Conclusion solve_continuous(const Context& context, Stats& stats);

}  // namespace conecut::bcc
