#pragma once

#include "ipm/factor/symmetric_solver.hpp"
#include "ipm/newton/reduced_matrix.hpp"

namespace conecut::ipm {

/// The Newton system through its sparse reduced matrix.
class SparseSystem final : public NewtonSystem {
 public:
  explicit SparseSystem(ReducedMatrix::Elimination elimination);
  SparseSystem(const SparseSystem&) = delete;
  SparseSystem& operator=(const SparseSystem&) = delete;
  ~SparseSystem() override = default;

  void use(SymmetricSolver::Method method) { method_ = method; }

  void analyze(const ConicMatrix& matrix, const Regularization& regularization) override;
  bool factorize(const ScalingPair& scaling) override;
  void solve(In bx, In bz, Out dx, Out dz) override;
  Work work() const override { return work_; }
  bool is_iterative() const override { return solver_.is_iterative(); }

 private:
  void count_work();

  ReducedMatrix::Elimination elimination_;
  SymmetricSolver::Method method_ = SymmetricSolver::Method::direct;
  const ConicMatrix* matrix_ = nullptr;
  Regularization regularization_;
  ScalingPair scaling_;
  ReducedMatrix reduced_;
  SymmetricSolver solver_;

  Vector unknowns_;
  Work work_;
};

}  // namespace conecut::ipm
