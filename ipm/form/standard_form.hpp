#pragma once

#include "ipm/newton/system.hpp"

namespace conecut::ipm {

/// What the iterations solve:   min c'x  with  A x + s = b, s in K,     and     max -b'z  with  A'z + c = 0, z in K*.
struct StandardForm {
  Cones cones;
  ConicMatrix a;
  Vector b, c;
  /// The orthant's rows from here on are bounds of columns.
  int first_bound = 0;

  // A value here is the problem's own times its scale.
  Vector row_scale;     ///< of s and b
  Vector column_scale;  ///< of c and the dual residual
  double objective_scale = 1.0;
  /// Added to the unscaled objective.
  double offset = 0.0;

  int rows() const { return static_cast<int>(b.size()); }
  int columns() const { return static_cast<int>(c.size()); }
  double unscaled_objective(double scaled) const { return scaled / objective_scale + offset; }
  double unscaled_x(int column, double scaled) const { return scaled * column_scale[column] / objective_scale; }
  double unscaled_z(int row, double scaled) const { return scaled * row_scale[row] / objective_scale; }
};

/// Scales rows and columns until their largest entries are near 1, then b and c. The rows of a cone share one factor.
void equilibrate(StandardForm& form, LimitCheck check = {});

}  // namespace conecut::ipm
