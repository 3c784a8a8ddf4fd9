#pragma once

#include "ipm/newton/normal_equations.hpp"

namespace conecut::ipm {

/// The Newton system in its other orientation, with one unknown for each row instead of each column.
///
/// A column that stands alone in a bound, or in a cone of plain variables, is defined by that row: its dual
/// equation gives the row's z in terms of the general rows' z. That is the slack form of the dual problem, on the
/// same cones with s and z exchanged, and its normal equations are the classical A W^2 A'. Columns that no row
/// defines become its equalities.
class DualizedSystem final : public NewtonSystem {
 public:
  /// Finds the defining rows, and says whether this orientation is the smaller. Call it before analyze().
  bool is_smaller(const ConicMatrix& matrix);
  void set_linear_algebra(LinearAlgebra wish) { wish_ = wish; }

  void analyze(const ConicMatrix& matrix, const Regularization& regularization) override;
  bool factorize(const ScalingPair& scaling) override;
  void solve(In bx, In bz, Out dx, Out dz) override;
  Work work() const override;
  bool is_iterative() const override { return inner_->is_iterative(); }

 private:
  struct Definition {
    int column;
    int row;  ///< in the dual matrix, where an undefined column has an equality
    double inverse_coefficient;
  };

  void define_by_row(const ConicMatrix& matrix, int i);
  void define_by_cone(const ConicMatrix& matrix, int cone);
  void build_dual(const ConicMatrix& matrix);

  LinearAlgebra wish_ = LinearAlgebra::automatic;
  std::vector<int> row_defining_;  // by column; -1 for none
  std::vector<Definition> definitions_;
  ConicMatrix dual_;
  int first_equality_ = 0;  // the dual column of the first equality

  NormalEquations normal_equations_;
  NewtonSystem* inner_ = nullptr;
  ScalingPair scaling_;
  Vector dual_bx_, dual_bz_, dual_dx_, dual_dz_;
};

}  // namespace conecut::ipm
