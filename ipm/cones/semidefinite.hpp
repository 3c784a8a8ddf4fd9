#pragma once

#include <numbers>

#include "ipm/cones/batch.hpp"
#include "ipm/cones/square_matrix.hpp"
#include "model/affine.hpp"
#include "model/limit_check.hpp"

namespace conecut::ipm {

/// A cone of semidefinite matrices within a vector. It holds the lower triangle by rows, with the entries off the
/// diagonal times the root of 2, so that the inner product of two vectors is that of their matrices.
struct MatrixCone {
  int start = 0;
  int order = 0;

  /// Adds the cone rows of the matrix that has entry(i, j) for j <= i. The problem can take no other cone afterwards.
  static MatrixCone add_to(Problem& problem, int order, const std::function<Affine(int, int)>& entry);

  static double weight(int i, int j) { return i == j ? 1.0 : std::numbers::sqrt2; }
  int size() const { return order * (order + 1) / 2; }
  /// For j <= i.
  int row(int i, int j) const { return start + i * (i + 1) / 2 + j; }

  SquareMatrix read(In v) const;
  /// Writes the symmetric part of `matrix`.
  void write(const SquareMatrix& matrix, Out v) const;
};

/// Matrix cones, one after another. Unlike the other batches, this one allocates in each iteration.
class SemidefiniteBatch final : public SymmetricBatch {
 public:
  void assign(int start, std::span<const int> orders, LimitCheck& check);

  double extra_work(int columns) const override;
  void share_largest(Out sizes) const override;
  void add_unit(Space space, double amount, Out v) const override;
  double depth_outside(In s) const override;
  void project(Space space, In v, double mu, Out out) const override;
  bool update_scaling(In s, In z, Out lambda) override;
  void scale(Power power, In x, Out y) const override;
  double inverse_step(Space space, In lambda, In direction) const override;

 private:
  /// W takes X to G X G, for the definite G with  G Z G = G^-1 S G^-1 = lambda.
  struct ScaledCone : MatrixCone {
    SquareMatrix forward, inverse;
    Spectrum lambda;

    SquareMatrix read_on_frame(In v) const { return lambda.frame.transposed() * read(v) * lambda.frame; }
  };

  void multiply(In u, In v, Out out) const override;
  void divide(In lambda, Out v) const override;
  void change_eigenvalues(ChangeIntoBox change, Out v) const override;

  std::vector<ScaledCone> cones_;
};

}  // namespace conecut::ipm
