#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "bcc/context.hpp"
#include "bcc/relaxation.hpp"
#include "warmstart/resolver.hpp"

namespace conecut::bcc {

/// Runs the interior-point engine on the search's terms: it retries a failed solve, looks for a feasible point
/// behind an improving ray, and counts what it does.
class IpmDriver {
 public:
  IpmDriver(const Context& context, Stats& stats);

  /// `implied` may be empty, and `memory` null.
  RelaxedSolution solve(const Problem& problem, ipm::Bounds imposed, ipm::Bounds implied, double cutoff,
                        Accuracy accuracy, const std::shared_ptr<const warmstart::Memory>& memory = nullptr);
  void allow_threads(int count) { request_.threads = count; }
  /// Lets a solve end as soon as its point is good enough to branch on.
  void allow_early_stops() { may_stop_early_ = true; }
  /// A node that is too large to be factored is then solved to a few digits only.
  void serve_tree() { serves_tree_ = true; }
  warmstart::Resolver& resolver() { return *resolver_; }
  const Settings& settings() const { return settings_; }
  std::int64_t work() const { return work_; }

 private:
  const ipm::Solution& run(const Problem& problem, ipm::Bounds imposed,
                           const std::shared_ptr<const warmstart::Memory>& memory = nullptr);
  const ipm::Solution& run_without_costs(Problem problem, ipm::Bounds imposed);
  Leaning leaning_of(const Problem& problem, ipm::Bounds imposed, const ipm::Solution& solution) const;
  std::span<const double> on_rows(const Problem& problem, ipm::Bounds imposed, std::span<const double> x);
  std::span<const double> snapped(const Problem& problem, std::span<const double> x);
  RelaxedSolution find_point_behind_ray(const Problem& problem, ipm::Bounds imposed);

  const Settings& settings_;
  Stats& stats_;
  std::unique_ptr<warmstart::Resolver> resolver_;
  ipm::Settings request_;
  std::vector<double> kept_;  // a ray that the next solve would overwrite, or a point that was moved
  bool may_stop_early_ = false;
  bool serves_tree_ = false;
  std::int64_t work_ = 0;
};

}  // namespace conecut::bcc
