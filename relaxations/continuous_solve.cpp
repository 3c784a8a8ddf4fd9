#include <algorithm>

#include "ipm/engine.hpp"
#include "lp/simplex.hpp"
#include "relaxations/conic/ipm_driver.hpp"
#include "relaxations/outer/lp_relaxation.hpp"
#include "relaxations/registry.hpp"

namespace conecut::bcc {
namespace {

/// Tries the engines in turn. Each method returns whether there is nothing left for the next to do.
class ContinuousSolve {
 public:
  ContinuousSolve(const Context& context, Stats& stats) : context_(context), stats_(stats) {}

  Conclusion run() {
    const Stopwatch stopwatch;
    const bool is_linear = context_.problem.num_cones() == 0;
    const ContinuousMethod method = continuous_method(context_.settings);
    if (!ipm::takes(context_.problem)) {
      by_cutting_planes();
    } else if (is_linear && method != ContinuousMethod::interior_point) {
      if (!by_simplex()) by_ipm();
    } else if (method == ContinuousMethod::active_set ? !by_active_set() && !by_ipm() : !by_ipm() && !by_active_set()) {
      is_linear ? by_simplex() : by_cutting_planes();
    }
    stats_.phases["relaxations"] += stopwatch.seconds();
    conclusion_.limit = context_.limits.reached();
    return conclusion_;
  }

 private:
  bool by_simplex() {
    lp::Simplex simplex(
        context_.problem, [&] { return context_.limits.should_stop(); }, context_.limits.check());
    const lp::Status status = simplex.solve();
    stats_.lp_iterations += simplex.iterations();
    if (status == lp::Status::failed) return false;
    if (status == lp::Status::infeasible || status == lp::Status::interrupted) return take({.bound = simplex.bound()});
    return take({.outcome = status == lp::Status::unbounded ? Outcome::unbounded : Outcome::solved,
                 .bound = simplex.bound(),
                 .x = simplex.x(),
                 .leaning = Leaning::no});
  }

  bool by_ipm() {
    const Problem& problem = context_.problem;
    IpmDriver driver(context_, stats_);
    driver.allow_threads(context_.settings.threads);
    for (const Accuracy accuracy : {Accuracy::normal, Accuracy::high}) {
      if (take(driver.solve(problem, {problem.lower, problem.upper}, {}, infinity, accuracy))) return true;
    }
    conic_work_ = driver.work();
    return false;
  }

  bool by_active_set() {
    const Problem& problem = context_.problem;
    const presolve::QuadraticObjective* objective = context_.formulation.structure().quadratic_objective();
    if (objective == nullptr || objective->epigraphs.size() < problem.cones.size()) return false;
    const ActiveCuts no_cuts;
    LpRelaxation relaxation(context_, no_cuts, stats_, objective);
    return take(relaxation.solve(Domain(problem), infinity, Accuracy::normal));
  }

  bool by_cutting_planes() {
    const ActiveCuts no_cuts;
    LpRelaxation relaxation(context_, no_cuts, stats_);
    if (ipm::takes(context_.problem)) relaxation.limit_work(work_for_last_resort(conic_work_));
    return take(relaxation.solve(Domain(context_.problem), infinity, Accuracy::high));
  }

  bool take(const RelaxedSolution& solution) {
    Incumbent& incumbent = context_.incumbent;
    context_.debug.check_bound(Step(), solution.bound.value(), "the relaxation");
    if (solution.bound.value() > conclusion_.bound) conclusion_.bound = rely_on(solution.bound, stats_);
    if (!solution.bound.proves_infeasibility()) incumbent.offer_columns(solution.x, solution.leaning);
    conclusion_.unbounded = solution.outcome == Outcome::unbounded && incumbent.exists();
    return conclusion_.unbounded || conclusion_.bound >= incumbent.cutoff() ||
           incumbent.is_proved_by(conclusion_.bound) || context_.limits.should_stop();
  }

  const Context& context_;
  Stats& stats_;
  Conclusion conclusion_;
  std::int64_t conic_work_ = 0;
};

}  // namespace

Conclusion solve_continuous(const Context& context, Stats& stats) { return ContinuousSolve(context, stats).run(); }

}  // namespace conecut::bcc
