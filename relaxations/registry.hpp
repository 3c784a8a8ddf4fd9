#pragma once

#include <span>
#include <string_view>

#include "bcc/engine.hpp"

namespace conecut::bcc {

/// How an engine wants a model's p-norms.
enum class NormForm { either, second_order_cones, own_cones };

struct EngineRecipe {
  std::string_view name;
  /// Whether `engine=NAME` chooses it. Otherwise it is chosen for the first problem that it fits.
  bool is_option = false;
  /// `structure` is that of the problem for plugins.
  bool (*fits)(const Problem& problem, const presolve::Structure& structure, const Settings& settings) = nullptr;
  NormForm norms = NormForm::either;
  Engine engine;
};

/// In the order in which `engine=auto` tries them.
std::span<const EngineRecipe> engines();

/// Null for `auto`.
const EngineRecipe* named_engine(const Settings& settings);

/// The one that the settings name if it fits, and else the first that fits and meets the needs.
const Engine& choose_engine(const Problem& problem, const presolve::Structure& structure, const Settings& settings,
                            Needs needs);

/// Solves a problem without integers, with none of the tree's set-up.
Conclusion solve_continuous(const Context& context, Stats& stats);

}  // namespace conecut::bcc
