#pragma once

#include <numbers>

#include "ipm/cones/square_matrix.hpp"

namespace conecut::ipm {

/// A cone of semidefinite matrices within a vector. It holds the lower triangle by rows, with the entries off the
/// diagonal times the root of 2, so that the inner product of two vectors is that of their matrices.
struct MatrixCone {
  int start = 0;
  int order = 0;

  static double weight(int i, int j) { return i == j ? 1.0 : std::numbers::sqrt2; }
  int size() const { return order * (order + 1) / 2; }
  /// For j <= i.
  int row(int i, int j) const { return start + i * (i + 1) / 2 + j; }

  SquareMatrix read(In v) const;
  /// Writes the symmetric part of `matrix`.
  void write(const SquareMatrix& matrix, Out v) const;
  /// Y = G X G, for a symmetric G. The two vectors may be the same.
  void apply_congruence(const SquareMatrix& g, In x, Out y) const;
};

/// The Nesterov-Todd scaling of a matrix cone: the definite G with  G Z G = G^-1 S G^-1 = lambda.
struct MatrixScaling {
  SquareMatrix forward, inverse;
  Spectrum lambda;

  static MatrixScaling identity(int order);
  /// Nothing unless both are positive definite.
  static std::optional<MatrixScaling> between(const SquareMatrix& s, const SquareMatrix& z);

  /// The Y with  (lambda Y + Y lambda) / 2 = V.
  SquareMatrix divide(const SquareMatrix& v) const;
  /// 1 / the longest step from lambda along `direction` that stays in the cone; at most 0 when all do.
  double inverse_step(const SquareMatrix& direction) const;

 private:
  SquareMatrix on_frame(const SquareMatrix& v) const { return lambda.frame.transposed() * v * lambda.frame; }
};

}  // namespace conecut::ipm
