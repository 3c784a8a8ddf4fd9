#include "ipm/accuracy.hpp"

namespace conecut::ipm {

void AccuracyGauge::reset(const StandardForm& form, double tolerance) {
  form_ = &form;
  tolerance_ = tolerance;
  b_size_ = largest_magnitude(form.b);
  c_size_ = largest_magnitude(form.c);
  row_size_.resize(form.rows());
}

Accuracy AccuracyGauge::measure(const Iterate& point, const Residuals& residuals) {
  const StandardForm& form = *form_;
  const double tau = point.tau;
  Accuracy accuracy;
  accuracy.primal_objective = form.unscaled_objective(residuals.cx / tau);
  accuracy.dual_objective = form.unscaled_objective(-residuals.bz / tau);
  const double hidden = std::abs(inner(residuals.dual, point.x)) / (tau * tau);
  accuracy.estimated_bound = form.unscaled_objective(-residuals.bz / tau - 2.0 * hidden);

  accuracy.primal = residuals.primal_size / std::max(tau, largest_magnitude(point.x));
  accuracy.dual = residuals.dual_size / std::max(tau * std::max(1.0, c_size_), largest_magnitude(point.z));
  // Near zero, the objective is measured against the size that the data gives it, or against the terms that cancel.
  const double objective_size = std::max({std::abs(accuracy.primal_objective) * form.objective_scale,
                                          std::min(1.0, form.objective_scale), 1e-3 * std::abs(residuals.cx) / tau});
  accuracy.gap =
      std::max({std::abs(residuals.cx + residuals.bz) / tau, residuals.sz / (tau * tau), hidden}) / objective_size;
  constexpr double nearly_there = 1e4, row_allowance = 10.0;
  if (accuracy.optimality() <= nearly_there * tolerance_) {
    accuracy.primal = std::max(accuracy.primal, worst_row(point, residuals) / row_allowance);
  }

  if (tau < point.kappa && residuals.bz < 0.0) {
    const double error = max_of(
        form.c.size(), [=, r = In(residuals.dual), c = In(form.c)](int j) { return std::abs(r[j] - tau * c[j]); });
    accuracy.infeasibility = error / -residuals.bz * std::max(1.0, std::sqrt(b_size_));
  }
  if (tau < point.kappa && residuals.cx < 0.0) {
    const double error = max_of(
        form.b.size(), [=, r = In(residuals.primal), b = In(form.b)](int i) { return std::abs(r[i] + tau * b[i]); });
    accuracy.unboundedness = error / -residuals.cx * std::max(1.0, c_size_);
  }
  return accuracy;
}

// The primal residual as the check of a point sees it: each row against its own largest term, or its own unit.
double AccuracyGauge::worst_row(const Iterate& point, const Residuals& residuals) {
  const StandardForm& form = *form_;
  for (int i = 0; i < form.rows(); ++i) {
    double size = point.tau * std::max(form.row_scale[i], std::abs(form.b[i]));
    if (std::abs(residuals.primal[i]) > tolerance_ * size) {
      for (const auto& [j, value] : form.a.rows[i]) size = std::max(size, std::abs(value * point.x[j]));
    }
    row_size_[i] = size;
  }
  return max_of(row_size_.size(),
                [r = In(residuals.primal), size = In(row_size_)](int i) { return std::abs(r[i]) / size[i]; });
}

}  // namespace conecut::ipm
