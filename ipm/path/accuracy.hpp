#pragma once

#include "ipm/path/iterate.hpp"

namespace conecut::ipm {

/// How near an iterate is to each of the three answers. All measures are relative, and 0 is exact.
struct Accuracy {
  double primal_objective = 0.0, dual_objective = 0.0;  ///< in the problem's own units
  double objective_size = 0.0;                          ///< likewise; what the gap is measured against

  double primal = infinity, dual = infinity, gap = infinity;
  double infeasibility = infinity;  ///< of z as a Farkas ray
  double unboundedness = infinity;  ///< of x as an improving ray

  double optimality() const { return std::max({primal, dual, gap}); }
};

/// Measures iterates of one standard form.
class AccuracyMeasure {
 public:
  void reset(const StandardForm& form, double tolerance);
  Accuracy measure(const Iterate& point, const Residuals& residuals);

 private:
  double worst_row(const Iterate& point, const Residuals& residuals);
  double worst_column(const Iterate& point, const Residuals& residuals);

  const StandardForm* form_ = nullptr;
  double tolerance_ = 0.0;
  double b_size_ = 0.0, c_size_ = 0.0;
  double least_cost_ = 0.0;
  Vector row_size_, column_size_;
};

}  // namespace conecut::ipm
