#pragma once

#include "ipm/cones/scaling.hpp"

namespace conecut::ipm {

/// The operations of the cone's Jordan algebra. None of them touches the equalities.
class JordanAlgebra {
 public:
  void reset(const ConeLayout& layout);

  /// v += amount * e, for the identity e.
  void add_identity(double amount, Out v) const;
  /// out = u o v
  void multiply(In u, In v, Out out);
  /// Replaces v by the solution y of lambda o y = v.
  void divide(const NesterovToddScaling& scaling, Out v);

  /// 1 / the longest step from lambda along `direction` that stays in the cone; 0 when all do.
  double inverse_step(const NesterovToddScaling& scaling, In direction);
  /// Minus the least eigenvalue of v, or 0 when v is in the cone.
  double depth_outside(In v);
  /// out = (v + sqrt(v^2 + 4 mu)) / 2, so that out o (out - v) = mu e. With mu = 0 it is the projection on the cone.
  void positive_part(In v, double mu, Out out);
  /// Replaces v by the change that moves its eigenvalues into [low, high], and lowers none by more than `high`.
  void change_into_box(double low, double high, Out v);

 private:
  const ConeLayout* layout_ = nullptr;
  Vector first_, second_;  // scratch, one value for each cone
};

}  // namespace conecut::ipm
