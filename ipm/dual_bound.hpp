#pragma once

#include "ipm/engine.hpp"

namespace conecut::ipm {

/// The least value over the bounds of the Lagrangian at the solution's duals, less a margin for rounding. It needs no
/// dual feasibility, so it holds at any iterate; it is minus infinity when a reduced cost points to a missing bound.
/// It leaves out the constant of the objective. For a ray, a positive value proves that no point is feasible.
struct LagrangianBound {
  /// For a ray. Infeasibility by less, relative to the constraints, may be only the rounding of the data.
  bool proves_infeasibility() const { return value > 1e-9 * sensitivity; }

  double value = 0.0;
  /// What the value would lose if each row and cone gave way by max(1, its side).
  double sensitivity = 0.0;
};

/// Each column has the tighter of its `imposed` and `implied` bounds; the latter may be empty.
LagrangianBound lagrangian_bound(const Problem& problem, Bounds imposed, Bounds implied, const Solution& solution);

}  // namespace conecut::ipm
