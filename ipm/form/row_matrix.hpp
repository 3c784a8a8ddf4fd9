#pragma once

#include "conecut/problem.hpp"
#include "ipm/simd.hpp"

namespace conecut::ipm {

/// A matrix laid out for products with vectors. Rows that fill most of a range of columns are stored dense.
class RowMatrix {
 public:
  void assign(const SparseRows& rows);

  /// y = A x
  void multiply(In x, Out y) const;
  /// x += A'y
  void add_transposed(In y, Out x) const;

  /// Of one product.
  double work() const;

 private:
  struct DenseRow {
    int row;
    int first_column;
    int size;
    std::size_t start;
  };
  /// Consecutive sparse rows of one length, whose loops have a fixed count.
  struct Run {
    int first_row;
    int rows;
    int length;
  };

  template <class Visit>
  void for_each_sparse_row(Visit visit) const;

  std::vector<Run> runs_;
  std::vector<int> columns_;
  Vector values_;
  std::vector<DenseRow> dense_rows_;
  Vector dense_values_;
};

}  // namespace conecut::ipm
