#pragma once

#include <optional>

#include "ipm/simd.hpp"

namespace conecut::ipm {

/// A small dense matrix, stored by columns.
class SquareMatrix {
 public:
  SquareMatrix() = default;
  explicit SquareMatrix(int order) : order_(order), values_(static_cast<std::size_t>(order) * order, 0.0) {}
  static SquareMatrix diagonal(In values);

  int order() const { return order_; }
  double& operator()(int i, int j) { return values_[j * order_ + i]; }
  double operator()(int i, int j) const { return values_[j * order_ + i]; }
  Out column(int j) { return {&(*this)(0, j), static_cast<std::size_t>(order_)}; }
  In values() const { return values_; }

  SquareMatrix transposed() const;
  SquareMatrix operator*(const SquareMatrix& right) const;

 private:
  int order_ = 0;
  Vector values_;
};

/// The symmetric matrix  frame * diag(values) * frame'.
struct Spectrum {
  SquareMatrix frame;
  Vector values;

  /// The matrix with `function` of each value in its place.
  template <class Function>
  SquareMatrix map(Function function) const {
    Vector mapped(values.size());
    std::ranges::transform(values, mapped.begin(), function);
    return frame * SquareMatrix::diagonal(mapped) * frame.transposed();
  }
};

/// The matrix  left * diag(values) * right'.
struct SingularValues {
  SquareMatrix left, right;
  Vector values;
};

/// The lower triangular L with L L' = `symmetric`, if that is positive definite.
std::optional<SquareMatrix> cholesky_factor(const SquareMatrix& symmetric);
SingularValues singular_values(SquareMatrix nonsingular);
Spectrum spectrum(SquareMatrix symmetric);

}  // namespace conecut::ipm
