#include "ipm/path/termination.hpp"

#include <utility>

namespace conecut::ipm {
namespace {

// How much of the tolerance is given up when the iterations stall.
constexpr double stall_allowance = 100.0;
// A ray of some accuracy rules out the points up to its reciprocal, in units where the data is near 1. A feasible
// problem with a huge solution has such rays too, so the iterations go on until one is as exact as rounding allows.
// A lesser one counts only if they stall while still heading for it.
constexpr double exact_ray = 1e-14;
constexpr double passable_ray = 1e-7;
// From this accuracy on, the size of x is taken for that of the solution.
constexpr double converged = 1e-7;

}  // namespace

void Termination::reset(const Task& task, Solution& solution) {
  task_ = &task;
  solution_ = &solution;
  accuracy_.reset(task.form, task.settings.tolerance);
  best_ = {};
  least_infeasibility_ = least_unboundedness_ = least_residual_ = infinity;
  iterations_without_progress_ = 0;
  has_lacked_bound_ = false;
  best_point_.x.assign(task.form.columns(), 0.0);
  best_point_.z.assign(task.form.rows(), 0.0);
  best_point_.tau = 1.0;
  best_ray_.resize(std::max(task.form.rows(), task.form.columns()));
  ray_ = {};
}

std::optional<Status> Termination::verdict(PathFollower& path) {
  const Iterate& point = path.point();
  const double tolerance = task_->settings.tolerance;
  current_ = accuracy_.measure(point, path.residuals());
  if (current_.optimality() <= stall_allowance * tolerance ||
      std::min(current_.infeasibility, current_.unboundedness) <= passable_ray) {
    path.recompute_residuals();
    current_ = accuracy_.measure(point, path.residuals());
  }

  const double distance = current_.optimality();
  if (distance <= (has_lacked_bound_ ? stall_allowance : 1.0) * tolerance) {
    write_point(point, current_);
    if (solution_->bound.value() >= task_->settings.cutoff) return Status::cutoff;
    if (lacks_bound(current_)) {
      // The residuals may hide a small gain over a long way, which shows only once they are smaller still.
      current_.gap = 2.0 * stall_allowance * tolerance;
      if (!std::exchange(has_lacked_bound_, true)) best_ = {};
    } else if (distance <= tolerance) {
      return Status::optimal;
    }
  }
  constexpr double worth_checking = 1.0;
  if (current_.infeasibility < worth_checking) {
    const bool is_exact = current_.infeasibility <= exact_ray;
    if (proves_infeasibility(point.z, is_exact ? 0.0 : clearly_infeasible) &&
        (is_exact || !solution_->bound.assumes_reach())) {
      return Status::infeasible;
    }
  }
  if (proves_cutoff(point)) return Status::cutoff;
  if (task_->settings.suffices && current_.optimality() <= task_->settings.rough_tolerance) {
    write_point(point, current_);
    if (task_->settings.suffices(*solution_)) return Status::optimal;
  }
  if (current_.unboundedness <= exact_ray) {
    write_ray(point.x);
    return Status::unbounded;
  }
  remember_progress(point, distance);
  return std::nullopt;
}

void Termination::remember_progress(const Iterate& point, double distance) {
  const auto improves = [](double value, double& least) {
    constexpr double noticeable = 0.9;
    if (!(value < noticeable * least)) return false;
    least = value;
    return true;
  };
  bool progress = improves(distance, least_residual_);
  progress = improves(current_.infeasibility, least_infeasibility_) || progress;
  progress = improves(current_.unboundedness, least_unboundedness_) || progress;
  iterations_without_progress_ = progress ? 0 : iterations_without_progress_ + 1;
  constexpr double near_a_solution = 1e-2;
  if (point.tau > point.kappa && current_.optimality() < near_a_solution) ray_ = {};
  if (const double error = std::min(current_.infeasibility, current_.unboundedness); error < ray_.error) {
    ray_ = {error, error == current_.infeasibility ? Status::infeasible : Status::unbounded};
    std::ranges::copy(ray_.proves == Status::infeasible ? point.z : point.x, best_ray_.begin());
  }
  if (current_.optimality() < best_.optimality()) {
    best_ = current_;
    best_point_.x = point.x;
    best_point_.z = point.z;
    best_point_.tau = point.tau;
  }
}

// Far from the end the measures may rise for a while, as the iterate finds the size of the solution.
bool Termination::stalled() const {
  const bool acceptable = best_.optimality() <= stall_allowance * task_->settings.tolerance;
  return iterations_without_progress_ >= (acceptable                   ? 2
                                          : ray_.error <= passable_ray ? 4
                                          : best_.optimality() < 1e-4  ? 8
                                                                       : 30);
}

bool Termination::rests_on_inexact_ray() const {
  return best_.optimality() > stall_allowance * task_->settings.tolerance && ray_.error <= passable_ray;
}

Status Termination::settle() {
  if (!rests_on_inexact_ray()) return write_best_point();
  if (ray_.proves == Status::infeasible)
    return proves_infeasibility(best_ray_, 0.0) ? Status::infeasible : write_best_point();
  write_ray(best_ray_);
  return Status::unbounded;
}

Status Termination::write_best_point() {
  write_point(best_point_, best_);
  if (solution_->bound.value() >= task_->settings.cutoff) return Status::cutoff;
  const bool is_acceptable = best_.optimality() <= stall_allowance * task_->settings.tolerance && !lacks_bound(best_);
  return is_acceptable ? Status::optimal : Status::failed;
}

bool Termination::proves_cutoff(const Iterate& point) {
  if (!(current_.dual_objective >= task_->settings.cutoff)) return false;
  write_point(point, current_);
  return solution_->bound.value() >= task_->settings.cutoff;
}

bool Termination::proves_infeasibility(In z, double spare) {
  task_->reduction.restore_duals(task_->form, z, 0.0, *solution_);
  solution_->bound = task_->dual_bound.prove_infeasible(*solution_, spare);
  return solution_->bound.proves_infeasibility();
}

/// Of the point that was written last.
bool Termination::lacks_bound(const Accuracy& accuracy) const {
  const double allowed = stall_allowance * task_->settings.tolerance * accuracy.objective_size;
  return task_->settings.needs_bound && !(solution_->objective - solution_->bound.value() <= allowed);
}

void Termination::write_point(const Iterate& point, const Accuracy& accuracy) {
  const Task& task = *task_;
  task.reduction.restore_primal(task.form, point.x, point.tau, *solution_);
  task.reduction.restore_duals(task.form, point.z, point.tau, *solution_);
  solution_->objective = task.problem.objective(solution_->x);
  const double trusted = std::max(converged, stall_allowance * task.settings.tolerance);
  solution_->bound = task.dual_bound.prove_bound(
      *solution_, accuracy.dual <= trusted && (accuracy.gap <= trusted || has_lacked_bound_));
}

void Termination::write_ray(In x) {
  solution_->bound = {};
  task_->reduction.restore_primal(task_->form, x, 0.0, *solution_);
  set_multiple(solution_->x, 1.0 / largest_magnitude(solution_->x), solution_->x);
}

}  // namespace conecut::ipm
