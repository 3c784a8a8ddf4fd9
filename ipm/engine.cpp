#include "ipm/engine.hpp"

#include "ipm/newton/dualized_system.hpp"
#include "ipm/termination.hpp"
#include "ipm/tune.hpp"

namespace conecut::ipm {

class Engine::Workspace {
 public:
  const Solution& solve(const Problem& problem, Bounds bounds, const Settings& settings);

 private:
  struct Method {
    LinearAlgebra linear_algebra;
    Regularization regularization;
  };

  Status attempt(const Problem& problem, Bounds bounds, const Settings& settings, const Method& method);
  NewtonSystem& choose_system(LinearAlgebra linear_algebra);
  Status iterate(const Settings& settings);
  bool balance_rotated_cones(const Problem& problem);
  void finish(Status status);

  Reduction reduction_;
  StandardForm form_;
  Vector balances_;
  SparseSystem sparse_{ReducedMatrix::Elimination::where_sparse};
  SparseSystem quasi_definite_{ReducedMatrix::Elimination::none};
  DenseSystem dense_;
  DualizedSystem dualized_;
  PathFollower path_;
  Termination termination_;
  Solution solution_;
};

const Solution& Engine::Workspace::solve(const Problem& problem, Bounds bounds, const Settings& settings) {
  const SerialLinearAlgebra serial;
  solution_.iterations = 0;
  solution_.work = 0;
  balances_.clear();

  const Regularization usual{TUNE(RZ, 1e-8), TUNE(RA, 1e-12), TUNE(RR, 0)};
  Status status = attempt(problem, bounds, settings, {settings.linear_algebra, usual});
  if (status == Status::failed && balance_rotated_cones(problem)) {
    status = attempt(problem, bounds, settings, {settings.linear_algebra, usual});
  }
  if (TUNE(RETRY, 1) && status == Status::failed && settings.linear_algebra == LinearAlgebra::automatic) {
    const Solution first = solution_;
    status = attempt(problem, bounds, settings, {LinearAlgebra::quasi_definite, {1e-8, 1e-9, 1e-14}});
    if (status == Status::failed) solution_.bound = std::max(solution_.bound, first.bound);
  }
  finish(status);
  return solution_;
}

Status Engine::Workspace::attempt(const Problem& problem, Bounds bounds, const Settings& settings, const Method& method) {
  solution_.work += 20 * (problem.rows.nonzeros() + problem.cone_rows.nonzeros() + problem.num_columns());
  if (!reduction_.build(problem, bounds, balances_, form_)) {
    reduction_.restore_conflict(solution_);
    solution_.x.assign(problem.num_columns(), 0.0);
    return Status::infeasible;
  }
  equilibrate(form_);
  if (form_.columns() == 0) {
    reduction_.restore_primal(form_, {}, 1.0, solution_);
    reduction_.restore_duals(form_, {}, 1.0, solution_);
    solution_.objective = solution_.bound = form_.offset;
    return form_.offset >= settings.cutoff ? Status::cutoff : Status::optimal;
  }
  form_.a.products.assign(form_.a.rows);
  NewtonSystem& system = choose_system(method.linear_algebra);
  system.analyze(form_.a, method.regularization);
  solution_.x.resize(problem.num_columns());

  const Task task{problem, bounds, settings, form_, reduction_};
  path_.start(form_, system, settings.tolerance);
  termination_.reset(task, solution_);
  const Status status = iterate(settings);
  solution_.work += static_cast<std::int64_t>(path_.work());
  return status;
}

NewtonSystem& Engine::Workspace::choose_system(LinearAlgebra linear_algebra) {
  using Storage = DualizedSystem::Storage;
  if (linear_algebra == LinearAlgebra::quasi_definite) return quasi_definite_;
  const bool dense = linear_algebra == LinearAlgebra::dense, sparse = linear_algebra == LinearAlgebra::sparse;
  if (TUNE(IPM_LOG, 0)) printf("rows %d orthant %d cones %d eq %d cols %d nnz %d dualized %d\n", form_.rows(), form_.layout.orthant(), form_.layout.cones(), form_.a.equalities(), form_.columns(), form_.a.rows.nonzeros(), dualized_.is_smaller(form_.a));
  if ((dualized_.is_smaller(form_.a) || TUNE(DUAL, 0) > 0) && TUNE(DUAL, 0) >= 0) {
    dualized_.set_storage(dense ? Storage::dense : sparse ? Storage::sparse : Storage::automatic);
    return dualized_;
  }
  if (dense || (!sparse && DenseSystem::suits(form_.a))) return dense_;
  return sparse_;
}

Status Engine::Workspace::iterate(const Settings& settings) {
  for (int iteration = 0;; ++iteration, ++solution_.iterations) {
    if (const std::optional<Status> verdict = termination_.verdict(path_)) return *verdict;
    if (settings.should_stop && settings.should_stop()) {
      const Status status = termination_.settle(path_);
      return status == Status::failed ? Status::interrupted : status;
    }
    if (iteration >= settings.max_iterations || termination_.stalled() || !path_.advance()) {
      return termination_.settle(path_);
    }
  }
}

// A rotated cone whose heads differ by orders of magnitude loses the smaller one to rounding. The failed attempt has
// shown their sizes, and scaling one head up and the other down leaves the cone as it is.
bool Engine::Workspace::balance_rotated_cones(const Problem& problem) {
  constexpr double worth_a_retry = 10.0, largest_balance = 1e6;
  balances_.assign(problem.num_cones(), 1.0);
  bool unbalanced = false;
  for (int k = 0; k < problem.num_cones(); ++k) {
    const Cone& cone = problem.cones[k];
    if (cone.kind != ConeKind::rotated) continue;
    const auto head = [&](int i) { return std::abs(problem.cone_offset[i] + dot(problem.cone_rows[i], solution_.x)); };
    const double ratio = std::sqrt(std::max(head(cone.start + 1), 1e-2) / std::max(head(cone.start), 1e-2));
    if (!std::isfinite(ratio)) continue;
    balances_[k] = std::clamp(ratio, 1.0 / largest_balance, largest_balance);
    unbalanced = unbalanced || std::max(ratio, 1.0 / ratio) > worth_a_retry;
  }
  return unbalanced;
}

void Engine::Workspace::finish(Status status) {
  solution_.status = status;
  if (status == Status::infeasible) solution_.objective = solution_.bound = infinity;
  if (status == Status::unbounded) solution_.objective = solution_.bound = -infinity;
  if (status == Status::optimal) solution_.bound = std::min(solution_.bound, solution_.objective);
}

Engine::Engine() : workspace_(std::make_unique<Workspace>()) {}
Engine::Engine(Engine&&) noexcept = default;
Engine& Engine::operator=(Engine&&) noexcept = default;
Engine::~Engine() = default;

const Solution& Engine::solve(const Problem& problem, Bounds bounds, const Settings& settings) {
  return workspace_->solve(problem, bounds, settings);
}

}  // namespace conecut::ipm
