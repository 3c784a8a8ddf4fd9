#include "ipm/path/direction.hpp"

namespace conecut::ipm {

void Direction::resize(int rows, int columns) {
  x.resize(columns);
  s.assign(rows, 0.0);
  z.resize(rows);
}

void DirectionFinder::reset(const StandardForm& form, LimitCheck& check) {
  cone_rows_ = form.cones.rows();
  check.resize(scaled_primal_, form.rows());
  check.resize(bz_, form.rows());
  check.resize(bx_, form.columns());
  per_tau_.resize(form.rows(), form.columns());
}

void DirectionFinder::prepare(const Iterate& point, const Residuals& residuals, const Cones& cones,
                              NewtonSystem& system) {
  point_ = &point;
  residuals_ = &residuals;
  system_ = &system;
  lambda_ = cones.lambda();
  cones.scale(Power::inverse, residuals.primal, scaled_primal_);

  // The iterate, as a direction, doubles each residual and gives q = 2 lambda. The rest must undo that.
  set_multiple(per_tau_.s, -2.0, lambda_);
  const double product = point.tau * point.kappa;
  per_tau_imbalance_ = solve_at_fixed_tau(1.0, per_tau_.s, -2.0 * product, per_tau_);
  add_multiple(per_tau_.x, 1.0, point.x);
  const Out on_cones = Out(per_tau_.z).first(cone_rows_);
  add_multiple(on_cones, 1.0, lambda_);
  add_multiple(Out(per_tau_.z).subspan(cone_rows_), 1.0, In(point.z).subspan(cone_rows_));
  // An exact solve gives -(||dz||^2 + tau kappa), and regularisation only lowers that.
  per_tau_imbalance_ = std::min(per_tau_imbalance_, -inner(on_cones, on_cones) - product);
  const SquaresBatch& squares = cones.squares();
  for_each(squares.count(), [dz = squares.own(on_cones), z = squares.own(In(point.z)),
                             w = squares.diagonal(Power::forward)](int k) { dz[k] += w[k] * z[k]; });
}

double DirectionFinder::solve_at_fixed_tau(double progress, In q, double q_tau, Direction& direction) {
  set_multiple(bx_, -progress, residuals_->dual);
  set_combination(bz_, -progress, scaled_primal_, -1.0, q);
  system_->solve(bx_, bz_, direction.x, direction.z);
  const double on_rows = sum_of(q.size(), [=, lambda = lambda_, r = In(scaled_primal_), dz = In(direction.z)](int i) {
    return lambda[i] * q[i] - r[i] * dz[i];
  });
  return inner(residuals_->dual, direction.x) + on_rows + q_tau + progress * residuals_->gap;
}

void DirectionFinder::find(double progress, In q, double q_tau, Direction& direction) {
  const double share = -solve_at_fixed_tau(progress, q, q_tau, direction) / per_tau_imbalance_;
  add_multiple(direction.x, share, per_tau_.x);
  add_multiple(direction.z, share, per_tau_.z);
  set_combination(Out(direction.s).first(cone_rows_), 1.0, q, -1.0, direction.z);
  direction.tau = share * point_->tau;
  direction.kappa = q_tau / point_->tau - share * point_->kappa;
}

}  // namespace conecut::ipm
