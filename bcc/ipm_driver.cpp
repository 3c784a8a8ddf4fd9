#include "bcc/ipm_driver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace conecut::bcc {
namespace {

// Two digits are one or two iterations, either way.
constexpr double accuracy_step = 100.0;

// From the parent's solution, a few iterations already tell the branchings apart.
constexpr int rough_warm_iterations = 4;

double tolerance_for(Accuracy accuracy, double normal) {
  if (accuracy == Accuracy::normal) return normal;
  return accuracy == Accuracy::rough ? normal * accuracy_step : normal / accuracy_step;
}

std::span<const double> if_finite(std::span<const double> x) {
  return std::ranges::all_of(x, [](double value) { return std::isfinite(value); }) ? x : std::span<const double>();
}

}  // namespace

IpmDriver::IpmDriver(const Settings& settings, const Limits& limits, Stats& stats)
    : settings_(settings), stats_(stats), resolver_(std::make_unique<warmstart::Resolver>(stats.warm_starts)) {
  request_.should_stop = [&limits] { return limits.should_stop(); };
  request_.fault = settings.fault;
}

RelaxedSolution IpmDriver::solve(const Problem& problem, ipm::Bounds imposed, ipm::Bounds implied, double cutoff,
                                 Accuracy accuracy, const std::shared_ptr<const warmstart::Memory>& memory) {
  request_.tolerance = tolerance_for(accuracy, settings_.ipm_tolerance);
  request_.cutoff = cutoff;
  request_.implied = implied;
  const bool is_brief = accuracy == Accuracy::rough && memory && settings_.warm_start == WarmStart::automatic;
  request_.iteration_limit = is_brief ? rough_warm_iterations : std::numeric_limits<int>::max();
  const ipm::Solution& solution = run(problem, imposed, memory);
  switch (solution.status) {
    case ipm::Status::optimal:
      return {Outcome::solved,    solution.bound, solution.objective, solution.x, solution.reduced_costs, {},
              solution.cone_duals};
    case ipm::Status::infeasible:
      return {.outcome = Outcome::pruned, .bound = infinity, .objective = infinity, .cone_duals = solution.cone_duals};
    case ipm::Status::cutoff:
      return {.outcome = Outcome::pruned,
              .bound = solution.bound,
              .objective = solution.bound,
              .cone_duals = solution.cone_duals};
    case ipm::Status::unbounded:
      kept_ = solution.x;
      return find_point_behind_ray(problem, imposed);
    case ipm::Status::interrupted:
      if (is_brief) return {Outcome::solved, solution.bound, solution.objective};
      return {Outcome::interrupted, solution.bound};
    case ipm::Status::failed:
      break;
  }
  return {
      Outcome::failed, solution.bound, solution.bound, if_finite(solution.x), {}, {}, if_finite(solution.cone_duals)};
}

const ipm::Solution& IpmDriver::run(const Problem& problem, ipm::Bounds imposed,
                                    const std::shared_ptr<const warmstart::Memory>& memory) {
  request_.linear_algebra = settings_.linear_algebra;
  const ipm::Solution& solution = resolver_->solve(problem, imposed, request_, settings_.warm_start, memory);
  ++stats_.ipm_solves;
  stats_.ipm_iterations += solution.iterations;
  work_ += solution.work;
  return solution;
}

const ipm::Solution& IpmDriver::run_without_costs(Problem problem, ipm::Bounds imposed) {
  std::ranges::fill(problem.cost, 0.0);
  request_.cutoff = infinity;
  return run(problem, imposed);
}

RelaxedSolution IpmDriver::find_point_behind_ray(const Problem& problem, ipm::Bounds imposed) {
  const ipm::Solution& solution = run_without_costs(problem, imposed);
  if (solution.status == ipm::Status::infeasible) return {Outcome::pruned, infinity, infinity};
  if (solution.status == ipm::Status::interrupted) return {Outcome::interrupted};
  return {.outcome = Outcome::unbounded, .x = if_finite(solution.x), .ray = kept_};
}

}  // namespace conecut::bcc
