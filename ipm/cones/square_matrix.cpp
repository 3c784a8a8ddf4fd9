#include "ipm/cones/square_matrix.hpp"

#include <cblas.h>

namespace conecut::ipm {
namespace {

// Jacobi's method converges quadratically, and seldom takes ten sweeps.
constexpr int most_sweeps = 30;
constexpr double orthogonal_within = 1e-15;

void rotate(SquareMatrix& matrix, int p, int q, double cosine, double sine) {
  for_each(matrix.order(), [=, u = matrix.column(p), v = matrix.column(q)](int i) {
    const double first = u[i];
    u[i] = cosine * first - sine * v[i];
    v[i] = sine * first + cosine * v[i];
  });
}

// Rotates each pair of columns to a right angle, and `rotations` with them. Returns whether any pair needed it.
bool jacobi_sweep(SquareMatrix& matrix, SquareMatrix& rotations) {
  bool rotated = false;
  for (int p = 0; p < matrix.order(); ++p) {
    for (int q = p + 1; q < matrix.order(); ++q) {
      const In u = matrix.column(p), v = matrix.column(q);
      const double uu = inner(u, u), vv = inner(v, v), uv = inner(u, v);
      if (!(std::abs(uv) > orthogonal_within * std::sqrt(uu * vv))) continue;
      const double ratio = (vv - uu) / (2.0 * uv);
      const double tangent = std::copysign(1.0, ratio) / (std::abs(ratio) + std::sqrt(1.0 + ratio * ratio));
      const double cosine = 1.0 / std::sqrt(1.0 + tangent * tangent);
      rotate(matrix, p, q, cosine, cosine * tangent);
      rotate(rotations, p, q, cosine, cosine * tangent);
      rotated = true;
    }
  }
  return rotated;
}

}  // namespace

SquareMatrix SquareMatrix::diagonal(In values) {
  SquareMatrix matrix(static_cast<int>(values.size()));
  for (int i = 0; i < matrix.order_; ++i) matrix(i, i) = values[i];
  return matrix;
}

SquareMatrix SquareMatrix::transposed() const {
  SquareMatrix result(order_);
  for (int j = 0; j < order_; ++j) {
    for (int i = 0; i < order_; ++i) result(i, j) = (*this)(j, i);
  }
  return result;
}

SquareMatrix SquareMatrix::operator*(const SquareMatrix& right) const {
  SquareMatrix product(order_);
  const int stride = std::max(order_, 1);
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, order_, order_, order_, 1.0, values_.data(), stride,
              right.values_.data(), stride, 0.0, product.values_.data(), stride);
  return product;
}

std::optional<SquareMatrix> cholesky_factor(const SquareMatrix& symmetric) {
  SquareMatrix factor(symmetric.order());
  for (int j = 0; j < factor.order(); ++j) {
    const Out column = factor.column(j).subspan(j);
    for (int i = j; i < factor.order(); ++i) factor(i, j) = symmetric(i, j);
    for (int k = 0; k < j; ++k) add_multiple(column, -factor(j, k), factor.column(k).subspan(j));
    if (!(column[0] > 0.0)) return std::nullopt;
    set_multiple(column, 1.0 / std::sqrt(column[0]), column);
  }
  return factor;
}

// One-sided Jacobi, which finds small singular values to high relative accuracy.
SingularValues singular_values(SquareMatrix nonsingular) {
  const int order = nonsingular.order();
  SingularValues result{std::move(nonsingular), SquareMatrix::diagonal(Vector(order, 1.0)), Vector(order)};
  for (int sweep = 0; sweep < most_sweeps; ++sweep) {
    if (!jacobi_sweep(result.left, result.right)) break;
  }
  for (int j = 0; j < order; ++j) {
    const Out column = result.left.column(j);
    result.values[j] = std::sqrt(inner(column, column));
    set_multiple(column, 1.0 / result.values[j], column);
  }
  return result;
}

// Shifted until it is definite, the matrix has its eigenvalues for singular values.
Spectrum spectrum(SquareMatrix symmetric) {
  const double shift = 2.0 * std::sqrt(inner(symmetric.values(), symmetric.values()));
  for (int i = 0; i < symmetric.order(); ++i) symmetric(i, i) += shift;
  SingularValues shifted = singular_values(std::move(symmetric));
  for (double& value : shifted.values) value -= shift;
  return {std::move(shifted.right), std::move(shifted.values)};
}

}  // namespace conecut::ipm
