#pragma once

#include "presolve/reductions/cliques.hpp"

namespace conecut::presolve {

/// Tries both values of binary columns, for as long as that pays. Fixes, ties together and tightens what follows, and
/// adds to the table the pairs of values that exclude each other. Returns the count of its finds.
int probe(Draft& draft, CliqueTable& cliques, Budget& budget);

}  // namespace conecut::presolve
