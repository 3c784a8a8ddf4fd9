#include "ipm/semidefinite.hpp"

#include <stdexcept>

#include "ipm/newton/dense_system.hpp"
#include "ipm/path/accuracy.hpp"
#include "ipm/path/path_follower.hpp"
#include "ipm/path/starting_point.hpp"
#include "ipm/semidefinite_form.hpp"

namespace conecut::ipm {
namespace {

// As in the engine, a solve that stalls may miss the tolerance by this factor.
constexpr double allowance_at_stall = 100.0;
constexpr int most_idle_iterations = 8;

// An iterate with the answer that it is nearest to.
struct Candidate {
  Iterate point;
  Status answer = Status::failed;
  double error = infinity;
};

Candidate judge(const Iterate& point, const Accuracy& accuracy) {
  const double error = std::min({accuracy.optimality(), accuracy.infeasibility, accuracy.unboundedness});
  if (error == accuracy.optimality()) return {point, Status::optimal, error};
  return {point, error == accuracy.infeasibility ? Status::infeasible : Status::unbounded, error};
}

void check_shape(const MatrixInequality& inequality, int columns) {
  const int entries = MatrixCone{0, inequality.order}.size();
  if (inequality.order < 1 || inequality.rows.size() != entries || std::ssize(inequality.offset) != entries) {
    throw std::invalid_argument("a matrix inequality needs one row and one offset for each entry of its triangle");
  }
  for (int i = 0; i < entries; ++i) {
    for (const Entry& term : inequality.rows[i]) {
      if (term.index < 0 || term.index >= columns) throw std::invalid_argument("a matrix inequality has a bad column");
    }
  }
}

// The path follower does not count these: a dozen Jacobi decompositions, and a congruence for each column.
double matrix_work_of_iteration(const StandardForm& form) {
  double work = 0.0;
  for (const MatrixCone& cone : form.layout.matrices()) {
    const double square = cone.order * cone.order;
    work += square * (2000.0 + 50.0 * cone.order + 0.2 * cone.order * form.columns());
  }
  return work;
}

}  // namespace

SemidefiniteSolution solve_semidefinite(const Problem& problem, std::span<const MatrixInequality> inequalities,
                                        const Settings& settings) {
  for (const MatrixInequality& inequality : inequalities) check_shape(inequality, problem.num_columns());
  const SerialLinearAlgebra serial;
  const SemidefiniteForm form(problem, inequalities);
  DenseSystem system;
  system.analyze(form.standard().a, {});
  PathFollower path;
  path.start(form.standard(), system, settings.tolerance, StartingPoint().cold(form.standard()));
  AccuracyGauge gauge;
  gauge.reset(form.standard(), settings.tolerance);

  SemidefiniteSolution solution;
  Candidate best{path.point()};
  for (int idle = 0; idle < most_idle_iterations; ++solution.iterations) {
    path.recompute_residuals();
    Candidate latest = judge(path.point(), gauge.measure(path.point(), path.residuals()));
    // Far from every answer, the relative errors may rise for a while.
    const bool is_near = best.error < std::sqrt(settings.tolerance);
    idle = is_near && !(latest.error < best.error) ? idle + 1 : 0;
    if (latest.error < best.error) best = std::move(latest);
    if (best.error <= settings.tolerance || solution.iterations >= settings.max_iterations) break;
    if (settings.should_stop && settings.should_stop()) solution.status = Status::interrupted;
    if (solution.status == Status::interrupted || !path.advance()) break;
  }

  if (best.error <= allowance_at_stall * settings.tolerance) solution.status = best.answer;
  const bool is_ray = solution.status == Status::infeasible || solution.status == Status::unbounded;
  form.restore(best.point, is_ray ? best.point.kappa : best.point.tau, solution);
  if (!is_ray) solution.objective = problem.objective(solution.x);
  if (solution.status == Status::unbounded) solution.objective = -infinity;
  solution.work =
      static_cast<std::int64_t>(path.work() + solution.iterations * matrix_work_of_iteration(form.standard()));
  return solution;
}

}  // namespace conecut::ipm
