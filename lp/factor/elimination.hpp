#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "lp/factor/markowitz.hpp"
#include "lp/factor/pivots.hpp"

namespace conecut::lp {

/// Finds and factorises a largest nonsingular part of a rectangular matrix: singletons first, which need no
/// arithmetic and are most of a simplex basis, and then Markowitz's rule.
class Elimination {
 public:
  explicit Elimination(const std::function<bool()>& should_stop) : should_stop_(should_stop) {}

  /// Returns its work. When told to stop, it leaves a smaller nonsingular part.
  std::int64_t run(const Lists& rows, int num_columns, double threshold, Pivots& pivots);

 private:
  void take_column_singletons(const Lists& rows, Pivots& pivots);
  void take_row_singletons(const Lists& rows, Pivots& pivots);

  const std::function<bool()>& should_stop_;
  Lists columns_;
  std::vector<int> row_counts_;  // of the entries that remain; 0 once eliminated
  std::vector<int> column_counts_;
  std::vector<int> queue_;
  Markowitz markowitz_;
};

}  // namespace conecut::lp
