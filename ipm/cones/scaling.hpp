#pragma once

#include "ipm/cones/layout.hpp"
#include "model/limit_check.hpp"

namespace conecut::ipm {

/// The matrix W of a Nesterov-Todd scaling, or its inverse. It is diagonal on the orthant, the identity on
/// equalities, and on a second-order cone it is eta times the hyperbolic rotation that takes e to the point w, so
///
///     W^2 = eta^2 (2 w w' - J),   J = diag(1, -1, ..., -1),   w'J w = 1.
///
/// The inverse has the same form, with 1 / eta and J w. On a matrix cone, W takes X to G X G.
struct ScalingMatrix {
  const ConeLayout* layout = nullptr;
  In diagonal;  ///< for the orthant; followed by eta for each cone
  In point;     ///< w, but for the sign of its tails
  double tail_sign = 1.0;
  Out scratch;  ///< one value for each cone
  std::span<const MatrixScaling> of_matrices;

  double eta(int cone) const { return diagonal[layout->orthant() + cone]; }

  /// y = W x. The two may be the same vector.
  void apply(In x, Out y) const;
  /// Multiplies one cone's part of x in place.
  void apply_to_cone(int cone, Out x) const;
};

/// W and its inverse.
struct ScalingPair {
  ScalingMatrix forward;
  ScalingMatrix inverse;

  /// The scaling of the dual problem, in which s and z change places.
  ScalingPair swapped() const { return {inverse, forward}; }
};

/// The scaling W with W z = W^-1 s = lambda.
class NesterovToddScaling {
 public:
  /// Starts as the identity. Vectors have `rows` entries, the equalities last.
  void reset(const ConeLayout& layout, int rows, LimitCheck check = {});

  /// Returns false unless s and z are both inside the cone.
  bool update(In s, In z);

  const ScalingPair& matrices() const { return matrices_; }
  /// Zero on equalities.
  In lambda() const { return lambda_; }
  /// lambda'J lambda for each cone, free of cancellation.
  In determinants() const { return determinant_; }
  const MatrixScaling& of_matrix(std::size_t cone) const { return of_matrices_[cone]; }

 private:
  void update_orthant(In s, In z);
  void update_cones(In s, In z);
  bool update_matrix_cones(In s, In z);

  const ConeLayout* layout_ = nullptr;
  ScalingPair matrices_;
  std::vector<MatrixScaling> of_matrices_;
  Vector diagonal_, inverse_diagonal_, point_, lambda_, determinant_;
  Vector first_, second_, third_, fourth_;  // scratch, one value for each cone
};

}  // namespace conecut::ipm
