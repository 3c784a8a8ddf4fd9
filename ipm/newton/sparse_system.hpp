#pragma once

#include "ipm/factor/cholmod_cholesky.hpp"
#include "ipm/factor/signed_ldl.hpp"
#include "ipm/newton/reduced_matrix.hpp"

namespace conecut::ipm {

/// The Newton system through a sparse factor of its reduced matrix.
class SparseSystem final : public NewtonSystem {
 public:
  explicit SparseSystem(ReducedMatrix::Elimination elimination) : elimination_(elimination) {}

  /// Otherwise CHOLMOD gets only the factors with large dense blocks, where it is the faster.
  void prefer_cholmod(bool prefer) { prefers_cholmod_ = prefer; }

  void analyze(const ConicMatrix& matrix, const Regularization& regularization) override;
  bool factorize(const ScalingPair& scaling) override;
  void solve(In bx, In bz, Out dx, Out dz) override;
  Work work() const override { return work_; }

 private:
  void analyze_factor();

  ReducedMatrix::Elimination elimination_;
  bool prefers_cholmod_ = false, analyzed_for_cholmod_ = false;
  const ConicMatrix* matrix_ = nullptr;
  Regularization regularization_;
  ScalingPair scaling_;
  ReducedMatrix reduced_;

  Pattern analyzed_;
  Graph graph_;
  Ordering ordering_;
  SignedLdl signed_ldl_;
  CholmodCholesky cholmod_;
  Factor* factor_ = nullptr;
  std::vector<int> positions_;
  double factor_nonzeros_ = 0.0, factor_flops_ = 0.0;

  Vector unknowns_;
  Work work_;
};

}  // namespace conecut::ipm
