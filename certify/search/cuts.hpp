#pragma once

// The cuts that come with a derivation. Each function returns how many it added to the relaxation.

#include "certify/search/relaxation.hpp"

namespace conecut::certify {

/// The cuts that the outer approximation starts with.
void add_first_tangents(const Formulation& formulation, Relaxation& relaxation);

/// For the cones that the relaxation's point misses by this relative amount: tangents, secants between the values
/// of an integer, and polymatroid cuts on norms of binaries.
int separate_cones(const Formulation& formulation, Relaxation& relaxation, double tolerance);

/// Mixed-integer rounding and cover cuts, and at the root Gomory cuts.
int separate_by_rounding(Ledger& ledger, Relaxation& relaxation);

/// Cliques of the rows that pack binaries, at the root.
int separate_cliques(Ledger& ledger, Relaxation& relaxation);

}  // namespace conecut::certify
