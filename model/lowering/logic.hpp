#pragma once

#include "model/lowering/extended_problem.hpp"

namespace conecut::lowering {

/// Whether the value of a semi-continuous variable is nearer to its interval than to zero.
bool is_on(double value, Interval on);

/// The start of the `type` neighbours of a set that hold the most.
int heaviest_window(const OrderedSet& set, std::span<const double> x);

/// Writes indicators, special ordered sets and semi-continuity with binaries.
void lower_logic(const Extensions& extensions, ExtendedProblem& target);

}  // namespace conecut::lowering
