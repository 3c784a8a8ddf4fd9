#pragma once

#include <span>

#include "conecut/problem.hpp"

namespace conecut::presolve {

/// Whether the columns of these sorted terms are binaries of which one row lets at most one be 1.
/// `columns` is the transpose of the problem's rows.
bool is_choice(const Problem& problem, const SparseRows& columns, std::span<const Entry> terms);

}  // namespace conecut::presolve
