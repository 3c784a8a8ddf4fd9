#include "ipm/path_follower.hpp"
#include "ipm/tune.hpp"

namespace conecut::ipm {
namespace {

constexpr double shortest_useful_step = 1e-6;

}  // namespace

void PathFollower::start(const StandardForm& form, NewtonSystem& system, double tolerance) {
  form_ = &form;
  system_ = &system;
  tolerance_ = tolerance;
  const int rows = form.rows(), columns = form.columns();
  scaling_.reset(form.layout, rows);
  algebra_.reset(form.layout);
  finder_.reset(form);
  refinement_.reset(form.a);
  direction_.resize(rows, columns);
  candidate_.resize(rows, columns);
  step_.resize(rows, columns);
  target_.assign(rows, 0.0);
  dual_goal_.resize(columns);
  primal_goal_.resize(rows);

  const NewtonSystem::Work work = system.work();
  work_ = work.analysis;
  work_of_solve_ = work.solve + 5.0 * rows + columns + 500.0;
  most_correctors_ = TUNE(CORR, 2);
  choose_starting_point();
  recompute_residuals();
}

// The s and z of least norm that satisfy the equations, moved into the cone.
void PathFollower::choose_starting_point() {
  const int cone_rows = form_->layout.rows();
  point_.x.assign(form_->columns(), 0.0);
  point_.s.assign(form_->rows(), 0.0);
  point_.z.assign(form_->rows(), 0.0);
  point_.tau = point_.kappa = 1.0;
  if (TUNE(INIT, 1) == 0 || !system_->factorize(scaling_.matrices())) {
    algebra_.add_identity(1.0, point_.s);
    algebra_.add_identity(1.0, point_.z);
    return;
  }
  work_ += system_->work().factorization + 2.0 * work_of_solve_;
  std::ranges::fill(dual_goal_, 0.0);
  system_->solve(dual_goal_, form_->b, point_.x, step_.z);
  set_multiple(Out(point_.s).first(cone_rows), -1.0, step_.z);
  set_multiple(dual_goal_, -1.0, form_->c);
  system_->solve(dual_goal_, target_, step_.x, point_.z);

  if (TUNE(INIT, 1) == 1) {
    for (Vector* each : {&point_.s, &point_.z}) algebra_.add_identity(1.0 + TUNE(SHIFT, 1.0) * algebra_.depth_outside(*each), *each);
  } else {
    for (Vector* each : {&point_.s, &point_.z}) algebra_.add_identity(1e-3 + 1.5 * algebra_.depth_outside(*each), *each);
    const int degree = form_->layout.degree();
    const double gap = inner(point_.s, point_.z);
    const double ts = sum_of(degree, [s = In(point_.s)](int i) { return s[i]; });
    const double tz = sum_of(degree, [s = In(point_.z)](int i) { return s[i]; });
    if (degree > 0) {
    algebra_.add_identity(0.5 * gap / tz, point_.s);
    algebra_.add_identity(0.5 * gap / ts, point_.z);
    }
  }
  if (form_->layout.degree() > 0 && TUNE(KAPPA, 1)) point_.kappa = inner(point_.s, point_.z) / form_->layout.degree();
}

bool PathFollower::advance() {
  if (!scaling_.update(point_.s, point_.z) || !system_->factorize(scaling_.matrices())) return false;
  finder_.prepare(point_, residuals_, scaling_, *system_);
  work_ += system_->work().factorization + 4.0 * work_of_solve_;

  const double centering = predict();
  correct(centering);
  if (TUNE(IPM_LOG, 0)) printf(" sig %.1e reach %.3f", centering, reach_);
  improve_centrality(centering);
  refine(1.0 - centering);
  return take_step();
}

// Aims straight at the optimum. The sooner that leaves the cone, the more the real step must centre.
double PathFollower::predict() {
  set_multiple(target_, -1.0, scaling_.lambda());
  finder_.find(1.0, target_, -point_.tau * point_.kappa, direction_);
  const double rest = 1.0 - std::min(1.0, longest_step(direction_));
  return std::clamp(std::pow(rest, TUNE(POW, 3)), 1e-8, TUNE(SIGMAX, 0.9));
}

// Aims at the path, and makes up for the second-order term that the prediction left out.
void PathFollower::correct(double centering) {
  const double mu = centering * residuals_.mu;
  algebra_.multiply(direction_.s, direction_.z, target_);
  algebra_.add_identity(-mu, target_);
  algebra_.divide(scaling_, target_);
  set_combination(target_, -1.0, target_, -1.0, scaling_.lambda());
  const double q_tau = mu - point_.tau * point_.kappa - direction_.tau * direction_.kappa;
  finder_.find(1.0 - centering, target_, q_tau, direction_);
  reach_ = longest_step(direction_);
}

// Looks at the products of s and z a little beyond the longest step, and pulls the outliers back towards mu.
void PathFollower::improve_centrality(double centering) {
  for (int round = 0; round < most_correctors_ && reach_ < TUNE(ENOUGH, 0.9); ++round) {
    const double hoped = std::min(1.0, TUNE(HM, 1.5) * reach_ + TUNE(HA, 0.2));
    const double mu = (1.0 - hoped * (1.0 - centering)) * residuals_.mu;
    const double low = TUNE(LOW, 0.1) * mu, high = TUNE(HIGH, 10.0) * mu;
    set_combination(step_.s, 1.0, scaling_.lambda(), hoped, direction_.s);
    set_combination(step_.z, 1.0, scaling_.lambda(), hoped, direction_.z);
    algebra_.multiply(step_.s, step_.z, target_);
    algebra_.change_into_box(low, high, target_);
    algebra_.divide(scaling_, target_);
    const double product = (point_.tau + hoped * direction_.tau) * (point_.kappa + hoped * direction_.kappa);
    finder_.find(0.0, target_, std::max(std::clamp(product, low, high) - product, -high), candidate_);
    work_ += 1.3 * work_of_solve_;

    const double weight = TUNE(WEIGHT, 1.0);
    set_combination(candidate_.s, weight, candidate_.s, 1.0, direction_.s);
    set_combination(candidate_.z, weight, candidate_.z, 1.0, direction_.z);
    candidate_.tau = weight * candidate_.tau + direction_.tau;
    candidate_.kappa = weight * candidate_.kappa + direction_.kappa;
    const double reach = longest_step(candidate_);
    if (TUNE(IPM_LOG, 0)) printf(" c %.3f", reach);
    if (!(reach > reach_)) return;
    set_combination(candidate_.x, weight, candidate_.x, 1.0, direction_.x);
    std::swap(direction_, candidate_);
    const bool paid = reach >= reach_ + TUNE(PAID, 0.2) * (hoped - reach_);
    reach_ = reach;
    if (!paid) return;
  }
}

// Errors well under the residuals do no harm, so most directions need no refinement.
void PathFollower::refine(double progress) {
  step_.x = direction_.x;
  scaling_.matrices().forward.apply(direction_.s, step_.s);
  scaling_.matrices().inverse.apply(direction_.z, step_.z);
  step_.compute_changes(form_->a);
  set_combination(dual_goal_, -progress, residuals_.dual, -direction_.tau, form_->c);
  set_combination(primal_goal_, -progress, residuals_.primal, direction_.tau, form_->b);

  const double floor = TUNE(FLOOR, 0.1) * tolerance_ * point_.tau, share = TUNE(SHARE, 0.05);
  const Refinement::Goal goal{dual_goal_, primal_goal_, std::max(floor, share * residuals_.dual_size),
                              std::max(floor, share * residuals_.primal_size)};
  std::ranges::fill(candidate_.z, 0.0);
  const int solves = refinement_.refine(*system_, scaling_.matrices(), goal, step_, candidate_.z);
  if (solves == 0) return;
  work_ += 2.0 * solves * work_of_solve_;
  add_multiple(direction_.z, 1.0, candidate_.z);
  add_multiple(Out(direction_.s).first(form_->layout.rows()), -1.0, candidate_.z);
  reach_ = longest_step(direction_);
}

bool PathFollower::take_step() {
  const double length = std::min(1.0, TUNE(FRAC, 0.99) * reach_);
  if (TUNE(IPM_LOG, 0)) printf(" step %.3f\n", length);
  if (!(length >= shortest_useful_step) || !std::isfinite(inner(step_.x, step_.x) + inner(step_.z, step_.z))) return false;
  const double tau_change = length * direction_.tau;
  add_multiple(point_.x, length, step_.x);
  add_multiple(point_.s, length, step_.s);
  add_multiple(point_.z, length, step_.z);
  point_.tau += tau_change;
  point_.kappa += length * direction_.kappa;

  for_each(form_->c.size(), [=, r = Out(residuals_.dual), change = In(step_.dual_change), c = In(form_->c)](int j) {
    r[j] += length * change[j] + tau_change * c[j];
  });
  for_each(form_->b.size(), [=, r = Out(residuals_.primal), change = In(step_.primal_change), b = In(form_->b)](int i) {
    r[i] += length * change[i] - tau_change * b[i];
  });
  residuals_.summarize(*form_, point_);
  return true;
}

double PathFollower::longest_step(const Direction& direction) {
  constexpr double far = 1e3;
  return 1.0 / std::max({1.0 / far, algebra_.inverse_step(scaling_, direction.s), algebra_.inverse_step(scaling_, direction.z),
                         -direction.tau / point_.tau, -direction.kappa / point_.kappa});
}

}  // namespace conecut::ipm
