#pragma once

#include "ipm/path/iterate.hpp"

namespace conecut::ipm {

/// A Newton direction of the embedding, with s and z scaled: W^-1 ds and W dz.
struct Direction {
  Vector x, s, z;
  double tau = 0.0, kappa = 0.0;

  void resize(int rows, int columns);
};

/// The Newton equations of the embedding at one iterate:
///
///     each residual falls by the share `progress`,    ds + dz = q  (scaled),    kappa dtau + tau dkappa = q_tau.
///
/// The column of tau is (c, -b), which is large beside the other right-hand sides, and would cost accuracy. So a
/// direction is split into dtau / tau times the iterate itself and a rest, whose right-hand side is then made of
/// residuals and lambda alone. The third equation is used in the same spirit, as the orthogonality that it implies.
class DirectionFinder {
 public:
  void reset(const StandardForm& form, LimitCheck& check);

  /// Takes one solve. The arguments must stay as they are while directions are found.
  void prepare(const Iterate& point, const Residuals& residuals, const Cones& cones, NewtonSystem& system);

  /// Takes one solve. `q` is zero on equalities.
  void find(double progress, In q, double q_tau, Direction& direction);

 private:
  /// Solves with tau held, and returns what that leaves of the third equation.
  double solve_at_fixed_tau(double progress, In q, double q_tau, Direction& direction);

  const Iterate* point_ = nullptr;
  const Residuals* residuals_ = nullptr;
  NewtonSystem* system_ = nullptr;
  In lambda_;
  int cone_rows_ = 0;

  Vector scaled_primal_, bx_, bz_;
  Direction per_tau_;  // for dtau = tau
  double per_tau_imbalance_ = 0.0;
};

}  // namespace conecut::ipm
