#include "ipm/path/accuracy.hpp"

namespace conecut::ipm {

void AccuracyMeasure::reset(const StandardForm& form, double tolerance) {
  form_ = &form;
  tolerance_ = tolerance;
  b_size_ = largest_magnitude(form.b);
  c_size_ = largest_magnitude(form.c);
  row_size_.resize(form.rows());
  column_size_.resize(form.columns());
  constexpr double negligible_cost = 1e-10;
  least_cost_ = c_size_;
  for (const double cost : form.c) {
    if (std::abs(cost) > negligible_cost * c_size_) least_cost_ = std::min(least_cost_, std::abs(cost));
  }
}

Accuracy AccuracyMeasure::measure(const Iterate& point, const Residuals& residuals) {
  const StandardForm& form = *form_;
  const double tau = point.tau;
  Accuracy accuracy;
  accuracy.primal_objective = form.unscaled_objective(residuals.cx / tau);
  accuracy.dual_objective = form.unscaled_objective(-residuals.bz / tau);
  const double hidden = std::abs(inner(residuals.dual, point.x)) / (tau * tau);

  accuracy.primal = residuals.primal_size / std::max(tau, largest_magnitude(point.x));
  accuracy.dual = residuals.dual_size / std::max(tau * std::max(1.0, c_size_), largest_magnitude(point.z));
  // Near zero, the objective is measured against the size that the data gives it, or against the terms that cancel.
  const double objective_size = std::max({std::abs(accuracy.primal_objective) * form.objective_scale,
                                          std::min(1.0, form.objective_scale), 1e-3 * std::abs(residuals.cx) / tau});
  accuracy.objective_size = objective_size / form.objective_scale;
  accuracy.gap =
      std::max({std::abs(residuals.cx + residuals.bz) / tau, residuals.sz / (tau * tau), hidden}) / objective_size;
  constexpr double nearly_there = 1e4, row_allowance = 10.0;
  if (accuracy.optimality() <= nearly_there * tolerance_) {
    accuracy.primal = std::max(accuracy.primal, worst_row(point, residuals) / row_allowance);
    constexpr double column_tolerance = 1e-4;
    if (residuals.dual_size > column_tolerance * least_cost_ * tau && least_cost_ > 0.0) {
      accuracy.dual = std::max(accuracy.dual, worst_column(point, residuals) * tolerance_ / column_tolerance);
    }
  }

  // A ray has no part in the squares.
  const auto on_squares = [&form](In v) { return largest_magnitude(form.cones.squares().own(v)); };
  if (tau < point.kappa && residuals.bz < 0.0) {
    const double error = max_of(
        form.c.size(), [=, r = In(residuals.dual), c = In(form.c)](int j) { return std::abs(r[j] - tau * c[j]); });
    accuracy.infeasibility = std::max(error, on_squares(point.z)) / -residuals.bz * std::max(1.0, std::sqrt(b_size_));
  }
  if (tau < point.kappa && residuals.cx < 0.0) {
    const double error = max_of(
        form.b.size(), [=, r = In(residuals.primal), b = In(form.b)](int i) { return std::abs(r[i] + tau * b[i]); });
    accuracy.unboundedness = std::max(error, on_squares(point.s)) / -residuals.cx * std::max(1.0, c_size_);
  }
  return accuracy;
}

// The primal residual as the check of a point sees it: each row against its own largest term, or its own unit.
double AccuracyMeasure::worst_row(const Iterate& point, const Residuals& residuals) {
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

// Beside large costs, all of a small one could pass for a residual, and a ray that it pays for would go unseen.
double AccuracyMeasure::worst_column(const Iterate& point, const Residuals& residuals) {
  const StandardForm& form = *form_;
  for (int j = 0; j < form.columns(); ++j) column_size_[j] = point.tau * std::max(least_cost_, std::abs(form.c[j]));
  for (int i = 0; i < form.rows(); ++i) {
    for (const auto& [j, value] : form.a.rows[i])
      column_size_[j] = std::max(column_size_[j], std::abs(value * point.z[i]));
  }
  return max_of(column_size_.size(),
                [r = In(residuals.dual), size = In(column_size_)](int j) { return std::abs(r[j]) / size[j]; });
}

}  // namespace conecut::ipm
