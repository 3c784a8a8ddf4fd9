#pragma once

#include <optional>

#include "ipm/form/reduction.hpp"
#include "ipm/path/accuracy.hpp"
#include "ipm/path/dual_bound.hpp"
#include "ipm/path/path_follower.hpp"

namespace conecut::ipm {

/// One solve's problem, in both of its forms.
struct Task {
  const Problem& problem;
  const Settings& settings;
  const StandardForm& form;
  const Reduction& reduction;
  DualBound& dual_bound;
};

/// Decides when the iterations end, and writes the answer that they reached.
class Termination {
 public:
  void reset(const Task& task, Solution& solution);

  /// The status, with the solution written, once the current iterate settles the problem.
  std::optional<Status> verdict(PathFollower& path);
  bool stalled() const;
  /// Of the iterate that verdict() saw last.
  double distance_to_optimum() const { return current_.optimality(); }
  /// Whether the iterates were heading for a Farkas ray.
  bool suspects_infeasibility() const { return current_.infeasibility < 1.0; }
  /// Writes the best that the iterations reached, and says what it is worth.
  Status settle();
  bool rests_on_inexact_ray() const;
  /// The same with no regard to rays, for iterations that were cut short.
  Status write_best_point();

 private:
  bool proves_cutoff(const Iterate& point);
  bool proves_infeasibility(In z, double spare);
  bool lacks_bound(const Accuracy& accuracy) const;
  void write_point(const Iterate& point, const Accuracy& accuracy);
  void write_ray(In x);
  void remember_progress(const Iterate& point, double distance);

  const Task* task_ = nullptr;
  Solution* solution_ = nullptr;
  AccuracyMeasure accuracy_;
  Accuracy current_, best_;
  Iterate best_point_;
  struct {
    double error = infinity;
    Status proves = Status::failed;
  } ray_;
  Vector best_ray_;
  double least_infeasibility_ = infinity, least_unboundedness_ = infinity, least_residual_ = infinity;
  bool has_lacked_bound_ = false;
  int iterations_without_progress_ = 0;
};

}  // namespace conecut::ipm
