#pragma once

#include <mutex>

#include "conecut/solver.hpp"

namespace conecut {

/// The handler of a user's lazy constraints, which it calls while it holds the mutex. The arguments must outlive it.
PluginRecipe lazy_constraints_handler(const Model& model, const LazyConstraints& constraints, double tolerance,
                                      std::recursive_mutex& callbacks);

}  // namespace conecut
