#pragma once

#include <cmath>

namespace conecut::lp {

// How far the primal and the dual simplex trust a pivot.

inline constexpr double usual_smallest_pivot = 1e-9;
/// Tried before giving up on a row or column that proves nothing.
inline constexpr double desperate_smallest_pivot = 1e-12;
/// A smaller pivot is trusted only from new factors.
inline constexpr double doubtful_pivot = 1e-7;
/// The pivot comes once from the row and once from the column. They may differ by this share.
inline constexpr double pivot_disagreement = 1e-7;
inline constexpr double fresh_pivot_disagreement = 1e-3;
/// A run fails once new factors have refused this many pivots.
inline constexpr int most_troubles = 50;

inline bool is_stable(double row_pivot, double column_pivot, bool has_fresh_factors) {
  const double difference = std::abs(row_pivot - column_pivot) / std::abs(row_pivot);
  if (has_fresh_factors) return difference <= fresh_pivot_disagreement;
  return difference <= pivot_disagreement && std::abs(row_pivot) >= doubtful_pivot;
}

}  // namespace conecut::lp
