#pragma once

#include "model/lowering/extended_problem.hpp"

namespace conecut::lowering {

/// Beyond this M, a binary that is integral within the tolerance frees its row by a whole unit.
inline constexpr double largest_tight_big_m = 1e6;

/// Implied bounds are rounded outwards, so an M of 0 can come out as 1e-14: a coefficient that presolve might divide
/// by. Any larger M is as valid.
inline double above_noise(double big_m) { return big_m < 1e-6 ? 1e-3 : big_m; }

/// What becomes of the logic that has no tight M.
enum class LooseLogic {
  handled,  ///< it stays a logical constraint
  conic,    ///< for CBF and the first release's checkpoints: a huge M, or a cone without an interior
};

/// Whether the value of a semi-continuous variable is nearer to its interval than to zero.
bool is_on(double value, Interval on);

/// The start of the `type` neighbours of a set that hold the most.
int heaviest_window(const OrderedSet& set, std::span<const double> x);

/// 1 where the binary has the value, and 0 where it has the other.
Affine literal(int binary, bool value);

/// Writes indicator rows, special ordered sets and semi-continuity with big-M rows where those are tight.
void lower_logic(const Extensions& extensions, LooseLogic loose, ExtendedProblem& target);

}  // namespace conecut::lowering
