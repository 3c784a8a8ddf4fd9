#include "conecut/solver.hpp"

#include <atomic>
#include <cmath>
#include <utility>

#include "conecut/files.hpp"
#include "model/validation.hpp"
#include "solver/best_pool.hpp"
#include "solver/certificate/certified_solve.hpp"
#include "solver/pipeline.hpp"

namespace conecut {
namespace {

void require_point(const Model& model, std::span<const double> x, std::string_view what) {
  require_size(x.size(), model.num_variables(), what);
  for (const double value : x) require_finite(value, what);
}

void require_partial_point(const Model& model, std::span<const double> x, std::string_view what) {
  require_size(x.size(), model.num_variables(), what);
  for (const double value : x) {
    if (!std::isnan(value)) require_finite(value, what);
  }
}

}  // namespace

struct Solver::State {
  explicit State(Task given) : task(std::move(given)) {}

  Task task;
  std::atomic<bool> stop = false;
  static_assert(std::atomic<bool>::is_always_lock_free, "request_stop must be safe in a signal handler");
};

Solver::Solver(Model model, Options options)
    : state_(std::make_unique<State>(Task{std::move(model), std::move(options)})) {}
Solver::Solver(Solver&&) noexcept = default;
Solver& Solver::operator=(Solver&&) noexcept = default;
Solver::~Solver() = default;

const Model& Solver::model() const { return state_->task.model; }
Model& Solver::model() { return state_->task.model; }
Options& Solver::options() { return state_->task.options; }
const Options& Solver::options() const { return state_->task.options; }
void Solver::set(std::string_view name, std::string_view value) { state_->task.options.set(name, value); }
void Solver::set(std::string_view name, double value) { state_->task.options.set(name, value); }
void Solver::set_log(LogSink sink) { state_->task.log = std::move(sink); }

void Solver::on_progress(std::function<void(const Event&)> callback) { state_->task.on_progress = std::move(callback); }
void Solver::on_incumbent(std::function<void(const Event&)> callback) {
  state_->task.on_incumbent = std::move(callback);
}
void Solver::stop_when(std::function<bool(const Event&)> condition) { state_->task.stop_when = std::move(condition); }

void Solver::set_lazy_constraints(LazyConstraints constraints) {
  state_->task.lazy_constraints = std::move(constraints);
}

void Solver::set_start(std::vector<double> x) {
  require_partial_point(model(), x, "the start");
  state_->task.start = std::move(x);
}

void Solver::set_hints(std::vector<double> x) {
  if (!x.empty()) require_partial_point(model(), x, "the hints");
  state_->task.advice.hints = std::move(x);
}

void Solver::set_branching_priority(Variable variable, int priority) {
  const std::size_t index = model().index_of(variable);
  std::vector<int>& priorities = state_->task.advice.priorities;
  if (index >= priorities.size()) priorities.resize(index + 1);
  priorities[index] = priority;
}

void Solver::set_checkpoint(const std::filesystem::path& path) {
  if (path.empty()) return void(state_->task.save_checkpoint = {});
  require_writable(path);
  state_->task.save_checkpoint = [path](checkpoint::Checkpoint state) { write_checkpoint(std::move(state), path); };
}

void Solver::set_certificate(const std::filesystem::path& path) {
  if (!path.empty()) require_writable(path);
  state_->task.certificate = path;
}

void Solver::resume(const std::filesystem::path& path) {
  Resumption resumption{checkpoint::read_checkpoint(path), path};
  require_same_model(resumption, model());
  state_->task.resumption = std::move(resumption);
}

void Solver::set_debug_solution(std::vector<double> x) {
  require_point(model(), x, "the debug solution");
  if (model().violation(x).amount > options().number("feasibility_tolerance")) {
    throw ModelError("the debug solution is not feasible");
  }
  state_->task.debug_solution = std::move(x);
}

void Solver::add_plugin(PluginRecipe recipe) { state_->task.plugins.add(std::move(recipe), state_->task.options); }

Result Solver::solve() {
  Task& task = state_->task;
  if (task.debug_solution) require_point(task.model, *task.debug_solution, "the debug solution");
  Result result;
  try {
    if (task.certificate.empty()) {
      result = solve_task(task, state_->stop);
      if (task.options.text("pool") == "best") prove_pool(task, state_->stop, result);
    } else {
      result = solve_with_certificate(task, state_->stop);
    }
  } catch (...) {
    state_->stop = false;
    throw;
  }
  state_->stop = false;
  task.start.reset();
  task.resumption.reset();
  const bool has_news = !result.x.empty() || std::isfinite(result.bound) || result.status == Status::infeasible;
  if (result.nodes > 0 || (has_news && task.model.problem().num_integers() > 0)) {
    task.history = History(task.model, task.options, result, !task.has_handlers());
  }
  return result;
}

void Solver::reset() {
  state_->task.history = {};
  state_->task.resumption.reset();
}

void Solver::request_stop() noexcept { state_->stop = true; }

}  // namespace conecut
