#include "ipm/engine.hpp"

#include "cones/norm_view.hpp"
#include "ipm/chordal/decomposition.hpp"
#include "ipm/newton/dualized_system.hpp"
#include "ipm/path/starting_point.hpp"
#include "ipm/path/termination.hpp"
#include "model/assertion.hpp"
#include "model/size.hpp"

namespace conecut::ipm {
namespace {

constexpr int most_warm_iterations = 40;
// A leap that changes the active set may raise the miss for once.
constexpr int most_leaps = 8, most_setbacks = 2;
constexpr double worst_setback = 30.0;
constexpr double accuracy_of_kept_iterate = 1e-1;
constexpr int most_rows_for_last_bound = 5'000'000;  // beyond, proving it would hold up a stop for a second

}  // namespace

class Engine::Workspace {
 public:
  const Solution& solve(const Problem& problem, Bounds bounds, const Settings& settings);
  void inject_faults(std::function<bool()> fault) { fault_ = std::move(fault); }

 private:
  struct Method {
    LinearAlgebra linear_algebra;
    Regularization regularization;
    Start start = {};
  };

  void solve_by_cliques(const Decomposition& decomposition, Settings settings);
  void solve_whole(const Problem& problem, Bounds bounds, const Settings& settings);
  Status attempt(const Problem& problem, Bounds bounds, const Settings& settings, const Method& method);
  Status set_up_and_iterate(const Problem& problem, Bounds bounds, const Settings& settings, const Method& method);
  Status recover(const Problem& problem, Bounds bounds, const Settings& settings);
  Status confirm_ray(const Problem& problem, Bounds bounds, const Settings& settings, Status first_status);
  void return_to(Solution earlier);
  bool is_infeasible_in_the_limit(const Problem& problem);
  bool is_infeasible_without_costs(Problem problem, Bounds bounds, Settings settings);
  NewtonSystem& choose_system(LinearAlgebra linear_algebra);
  std::optional<Status> leap(const Task& task);
  Status iterate(const Settings& settings, int most_iterations);
  Status interrupt();
  Status obey_stop();
  void keep_iterate();
  Vector last_cone_duals(const Problem& problem) const;
  bool balance_cones(const Problem& problem, In x, In cone_duals);
  void finish(Status status);

  std::function<bool()> fault_;
  Reduction reduction_;
  LimitCheck check_;
  StandardForm form_;
  Vector balances_;
  bool ray_is_inexact_ = false, has_iterated_ = false;  // of the last attempt
  NormalEquations normal_equations_;
  SparseSystem quasi_definite_{ReducedMatrix::Elimination::none};
  DualizedSystem dualized_;
  StartingPoint starting_point_;
  PathFollower path_;
  DualBound dual_bound_;
  Termination termination_;
  Solution solution_;
};

const Solution& Engine::Workspace::solve(const Problem& problem, Bounds bounds, const Settings& settings) {
  CONECUT_ASSERT(takes(problem));
  const SerialLinearAlgebra serial;
  check_ = LimitCheck(settings.should_stop, settings.memory);
  solution_.iterations = 0;
  solution_.work = solution_.wasted_on_leaps = 0;
  balances_.clear();
  solution_.earlier.x.clear();
  try {
    const std::optional<Decomposition> decomposition = Decomposition::of(problem, bounds, check_);
    decomposition ? solve_by_cliques(*decomposition, settings) : solve_whole(problem, bounds, settings);
  } catch (const Stopped&) {
    solution_ = {};
    solution_.status = Status::interrupted;
  }
  return solution_;
}

void Engine::Workspace::solve_by_cliques(const Decomposition& decomposition, Settings settings) {
  const Problem& problem = decomposition.problem();
  Vector lower = problem.lower, upper = problem.upper;
  std::ranges::copy(settings.implied.lower, lower.begin());
  std::ranges::copy(settings.implied.upper, upper.begin());
  settings.implied = {lower, upper};
  settings.start = {};
  settings.keeps_iterate = false;
  settings.suffices = nullptr;
  solve_whole(problem, {problem.lower, problem.upper}, settings);
  decomposition.restore(solution_);
}

void Engine::Workspace::solve_whole(const Problem& problem, Bounds bounds, const Settings& settings) {
  Status status = attempt(problem, bounds, settings, {settings.linear_algebra, {}, settings.start});
  solution_.start_stalled = settings.start.guess != nullptr && (status == Status::failed || ray_is_inexact_);
  if (solution_.start_stalled) status = attempt(problem, bounds, settings, {settings.linear_algebra, {}});
  if (status == Status::failed) {
    status = recover(problem, bounds, settings);
  } else if (ray_is_inexact_) {
    status = confirm_ray(problem, bounds, settings, status);
  }
  finish(status);
}

// Each remedy is for one cause of a stall. If none helps, the first attempt's point stands, with the best bound of all.
Status Engine::Workspace::recover(const Problem& problem, Bounds bounds, const Settings& settings) {
  Solution first = solution_;
  const auto settles = [&](Status status) {
    if (status == Status::failed) first.bound = stronger(first.bound, solution_.bound);
    return status != Status::failed;
  };
  if (is_infeasible_in_the_limit(problem)) return Status::infeasible;
  const Vector cone_duals = last_cone_duals(problem);
  const bool suspect = termination_.suspects_infeasibility();
  if (suspect && is_infeasible_without_costs(problem, bounds, settings)) return Status::infeasible;
  if (balance_cones(problem, first.x, cone_duals)) {
    const Status status = attempt(problem, bounds, settings, {settings.linear_algebra, {}});
    if (settles(status)) return status;
  }
  const Method other = settings.linear_algebra == LinearAlgebra::quasi_definite
                           ? Method{LinearAlgebra::automatic, {.on_zeros = 1e-12}}
                           : Method{LinearAlgebra::quasi_definite, {1e-9, 1e-13}};
  if (const Status status = attempt(problem, bounds, settings, other); settles(status)) return status;
  if (!suspect && is_infeasible_without_costs(problem, bounds, settings)) return Status::infeasible;
  return_to(std::move(first));
  return Status::failed;
}

// A far-off solution of a lopsided rotated cone looks like a ray until the cone is balanced.
Status Engine::Workspace::confirm_ray(const Problem& problem, Bounds bounds, const Settings& settings,
                                      Status first_status) {
  Solution first = solution_;
  reduction_.restore_primal(form_, path_.point().x, path_.point().tau, solution_);
  if (balance_cones(problem, solution_.x, last_cone_duals(problem))) {
    const Status status = attempt(problem, bounds, settings, {settings.linear_algebra, {}});
    if (status != Status::failed) return status;
  }
  return_to(std::move(first));
  return first_status;
}

void Engine::Workspace::return_to(Solution earlier) {
  earlier.iterations = solution_.iterations;
  earlier.work = solution_.work;
  solution_ = std::move(earlier);
}

bool Engine::Workspace::is_infeasible_in_the_limit(const Problem& problem) {
  for (int k = 0; k < problem.num_cones() && has_iterated_; ++k) {
    if (!reduction_.find_limit_ray(k, solution_)) continue;
    solution_.bound = dual_bound_.prove_infeasible(solution_, 0.0);
    if (solution_.bound.proves_infeasibility()) return true;
  }
  return false;
}

// With costs, a ray is off by c tau, and on a barely infeasible problem tau cannot get small enough.
bool Engine::Workspace::is_infeasible_without_costs(Problem problem, Bounds bounds, Settings settings) {
  std::ranges::fill(problem.cost, 0.0);
  settings.cutoff = infinity;
  settings.needs_bound = false;
  return attempt(problem, bounds, settings, {settings.linear_algebra, {.on_zeros = 1e-10}}) == Status::infeasible;
}

Status Engine::Workspace::attempt(const Problem& problem, Bounds bounds, const Settings& settings,
                                  const Method& method) {
  ray_is_inexact_ = has_iterated_ = false;
  try {
    return set_up_and_iterate(problem, bounds, settings, method);
  } catch (const Stopped&) {
    static_cast<Point&>(solution_) = {};
    solution_.objective = infinity;
    solution_.bound = {};
    return Status::interrupted;
  }
}

Status Engine::Workspace::set_up_and_iterate(const Problem& problem, Bounds bounds, const Settings& settings,
                                             const Method& method) {
  solution_.work += 20 * size_of(problem);
  dual_bound_.reset(problem, bounds, settings.implied);
  if (!reduction_.build(problem, bounds, balances_, form_, check_)) {
    reduction_.restore_conflict(solution_);
    solution_.x.assign(problem.num_columns(), 0.0);
    solution_.objective = infinity;
    solution_.bound = dual_bound_.prove_infeasible(solution_, 0.0);
    if (reduction_.bounds_cross()) solution_.bound = proof::ProvedBound::of_empty_box();
    return solution_.bound.proves_infeasibility() ? Status::infeasible : Status::failed;
  }
  equilibrate(form_, check_);
  if (form_.columns() == 0 && form_.rows() == 0) {
    reduction_.restore_primal(form_, {}, 1.0, solution_);
    reduction_.restore_duals(form_, {}, 1.0, solution_);
    solution_.objective = form_.offset;
    solution_.bound = dual_bound_.prove_bound(solution_, true);
    return solution_.bound.value() >= settings.cutoff ? Status::cutoff : Status::optimal;
  }
  form_.a.products.assign(form_.a.rows);
  check_.spend(10 * form_.a.rows.nonzeros());
  NewtonSystem& system = choose_system(method.linear_algebra);
  system.allow(settings.threads, check_);
  system.analyze(form_.a, method.regularization);
  solution_.x.resize(problem.num_columns());

  const Task task{problem, settings, form_, reduction_, dual_bound_};
  const bool is_warm = method.start.guess != nullptr;
  if (is_warm) starting_point_.take_guess(form_, reduction_, *method.start.guess);
  const Iterate& first = !is_warm             ? starting_point_.cold(form_)
                         : method.start.leaps ? starting_point_.guess()
                                              : starting_point_.inside(form_.cones, method.start.blend);
  path_.start(form_, system, settings.tolerance, first, check_);
  has_iterated_ = true;
  termination_.reset(task, solution_);
  check_.spend(10 * form_.rows());
  const std::optional<Status> early = is_warm && method.start.leaps ? leap(task) : std::nullopt;
  const int most_iterations =
      is_warm ? std::min(most_warm_iterations, settings.max_iterations) : settings.max_iterations;
  const Status status = early ? *early : iterate(settings, most_iterations);
  solution_.work += static_cast<std::int64_t>(path_.work());
  return status;
}

NewtonSystem& Engine::Workspace::choose_system(LinearAlgebra linear_algebra) {
  if (linear_algebra == LinearAlgebra::quasi_definite) return quasi_definite_;
  if (!dualized_.is_smaller(form_.a)) return normal_equations_.choose(form_.a, linear_algebra, check_);
  dualized_.set_linear_algebra(linear_algebra);
  return dualized_;
}

// Where they do not converge, the iterations start from the best of the leaps.
std::optional<Status> Engine::Workspace::leap(const Task& task) {
  const double work_before = path_.work();
  double least_miss = path_.split_on_frames();
  for (int leaps = 0, setbacks = 0; leaps < most_leaps && setbacks <= most_setbacks; ++leaps) {
    if (solution_.iterations >= task.settings.iteration_limit) break;
    ++solution_.iterations;
    const double miss = path_.leap();
    if (!(miss < worst_setback * least_miss + task.settings.tolerance)) break;
    if (const std::optional<Status> verdict = termination_.verdict(path_)) return verdict;
    setbacks += static_cast<int>(miss > 0.5 * least_miss);
    if (miss < least_miss) starting_point_.replace_guess(path_.point(), least_miss = miss);
  }
  solution_.wasted_on_leaps = static_cast<std::int64_t>(path_.work() - work_before);
  path_.move_to(starting_point_.inside(form_.cones, 0.0));
  termination_.reset(task, solution_);
  return std::nullopt;
}

Status Engine::Workspace::iterate(const Settings& settings, int most_iterations) {
  for (int iteration = 0;; ++iteration, ++solution_.iterations) {
    if (const std::optional<Status> verdict = termination_.verdict(path_)) return *verdict;
    if (solution_.iterations >= settings.iteration_limit) return interrupt();
    if (settings.should_stop && settings.should_stop()) return obey_stop();
    if (path_.is_iterative() && termination_.distance_to_optimum() <= settings.iterative_tolerance) {
      return termination_.write_best_point() == Status::cutoff ? Status::cutoff : Status::optimal;
    }
    if (settings.keeps_iterate) keep_iterate();
    if (iteration >= most_iterations) return termination_.write_best_point();
    try {
      if (!termination_.stalled() && !(fault_ && fault_()) && path_.advance()) continue;
    } catch (const Stopped&) {
      return obey_stop();
    }
    ray_is_inexact_ = termination_.rests_on_inexact_ray();
    return termination_.settle();
  }
}

Status Engine::Workspace::interrupt() {
  const Status status = termination_.write_best_point();
  return status == Status::failed ? Status::interrupted : status;
}

Status Engine::Workspace::obey_stop() {
  if (form_.rows() > most_rows_for_last_bound) throw Stopped();
  return interrupt();
}

void Engine::Workspace::keep_iterate() {
  if (!solution_.earlier.x.empty() || termination_.distance_to_optimum() > accuracy_of_kept_iterate) return;
  reduction_.restore_primal(form_, path_.point().x, path_.point().tau, solution_.earlier);
  reduction_.restore_duals(form_, path_.point().z, path_.point().tau, solution_.earlier);
  dual_bound_.prove_bound(solution_.earlier, false);
}

/// Of the last iterate, which may be on its way to a ray. Empty where no cone needs them, or there was no iterate.
Vector Engine::Workspace::last_cone_duals(const Problem& problem) const {
  if (!has_iterated_ || has_only_norms(problem)) return {};
  Point point;
  reduction_.restore_duals(form_, path_.point().z, 0.0, point);
  return std::move(point.cone_duals);
}

// A cone whose first two entries differ by orders of magnitude loses the smaller one to rounding. The failed attempt
// has shown their sizes, and some map that makes them equal leaves the cone as it is.
bool Engine::Workspace::balance_cones(const Problem& problem, In x, In cone_duals) {
  constexpr double worth_a_retry = 10.0, largest_balance = 1e8, least_head = 1e-6, largest_ratio = 1e20;
  balances_.assign(problem.num_cones(), 1.0);
  bool unbalanced = false;
  for (int k = 0; k < problem.num_cones(); ++k) {
    const Cone& cone = problem.cones[k];
    if (const Barrier* barrier = barrier_of(cone.kind); barrier != nullptr && !cone_duals.empty()) {
      const In z = cone_duals.subspan(cone.start);
      const double ratio = barrier->ratio_at(triple(z[0], z[1], z[2]), parameter_of(problem, cone));
      if (!(ratio > 0.0 && std::max(ratio, 1.0 / ratio) > worth_a_retry * worth_a_retry)) continue;
      balances_[k] = std::clamp(ratio, 1.0 / largest_ratio, largest_ratio);
      unbalanced = true;
    }
    if (as_norm(cone.kind) != rotated_norm) continue;
    const auto head = [&](int i) { return std::abs(problem.cone_offset[i] + dot(problem.cone_rows[i], x)); };
    const double ratio = std::sqrt(std::max(head(cone.start + 1), least_head) / std::max(head(cone.start), least_head));
    if (!std::isfinite(ratio)) continue;
    balances_[k] = std::clamp(ratio, 1.0 / largest_balance, largest_balance);
    unbalanced = unbalanced || std::max(ratio, 1.0 / ratio) > worth_a_retry;
  }
  return unbalanced;
}

void Engine::Workspace::finish(Status status) {
  solution_.status = status;
  CONECUT_ASSERT(solution_.bound.proves_infeasibility() == (status == Status::infeasible));
  if (status == Status::infeasible) solution_.objective = infinity;
  if (status == Status::unbounded) solution_.objective = -infinity;
  if (status == Status::optimal) solution_.bound = solution_.bound.at_most(solution_.objective);
}

Engine::Engine() : workspace_(std::make_unique<Workspace>()) {}
Engine::Engine(Engine&&) noexcept = default;
Engine& Engine::operator=(Engine&&) noexcept = default;
Engine::~Engine() = default;

const Solution& Engine::solve(const Problem& problem, Bounds bounds, const Settings& settings) {
  return workspace_->solve(problem, bounds, settings);
}

void Engine::inject_faults(std::function<bool()> fault) { workspace_->inject_faults(std::move(fault)); }

}  // namespace conecut::ipm
