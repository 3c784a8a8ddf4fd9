#pragma once

#include "bcc/context.hpp"
#include "conecut/node.hpp"
#include "conecut/options.hpp"

namespace conecut {

/// Solves a problem that a search has posed, with the built-in plugins. It ends when the outer search must.
/// The engines' counts are added to `stats`, and the work to `work`.
SubproblemResult solve_subproblem(const Problem& problem, const SubproblemRequest& request, const Options& options,
                                  const bcc::Limits& outer_limits, Stats& stats, std::int64_t& work);

/// The same for a search under these options, which must outlive the function.
bcc::SubproblemSolver subproblem_solver(const Options& outer);

/// The defaults, with the tolerances, the engine and the seed of the outer search.
Options subproblem_options(const Options& outer);

}  // namespace conecut
