#pragma once

#include <cstdint>

#include "conecut/problem.hpp"

namespace conecut {

/// Of the rows and the cones.
inline std::int64_t nonzeros_of(const Problem& problem) {
  return std::int64_t{problem.rows.nonzeros()} + problem.cone_rows.nonzeros();
}

/// What one pass over the problem visits: its nonzeros and its columns.
inline std::int64_t size_of(const Problem& problem) { return nonzeros_of(problem) + problem.num_columns(); }

}  // namespace conecut
