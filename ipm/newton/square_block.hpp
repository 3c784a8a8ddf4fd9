#pragma once

#include <span>
#include <vector>

#include "ipm/newton/system.hpp"

namespace conecut::ipm {

/// The part of the objective's Hessian that its long squares make, as one dense block. No iteration changes it.
class SquareBlock {
 public:
  /// Takes the squares that have more entries than this, if there are so many that the block would fill in any order.
  /// Returns whether it did.
  bool analyze(const ConicMatrix& matrix, int longest_left_out);
  void clear();

  std::span<const int> columns() const { return columns_; }
  /// The lower triangle of A'W^-2 A on those columns, row by row.
  In triangle(const ScalingMatrix& inverse, LimitCheck& check);

 private:
  const ConicMatrix* matrix_ = nullptr;
  std::vector<int> rows_, columns_, slots_;
  Vector triangle_, slice_, gram_;
};

}  // namespace conecut::ipm
