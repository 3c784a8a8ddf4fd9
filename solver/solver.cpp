#include "conecut/solver.hpp"

#include <atomic>
#include <cmath>
#include <utility>

#include "model/validation.hpp"
#include "solver/pipeline.hpp"

namespace conecut {
namespace {

void require_point(const Model& model, std::span<const double> x, std::string_view what) {
  require_size(x.size(), model.num_variables(), what);
  for (const double value : x) require_finite(value, what);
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
const Options& Solver::options() const { return state_->task.options; }
void Solver::set(std::string_view name, std::string_view value) { state_->task.options.set(name, value); }
void Solver::set(std::string_view name, double value) { state_->task.options.set(name, value); }
void Solver::set_log(LogSink sink) { state_->task.log = std::move(sink); }

void Solver::set_start(std::vector<double> x) {
  require_size(x.size(), model().num_variables(), "the start");
  for (const double value : x) {
    if (!std::isnan(value)) require_finite(value, "the start");
  }
  state_->task.start = std::move(x);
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
  Result result = Pipeline(state_->task, state_->stop).run();
  state_->stop = false;
  return result;
}

void Solver::request_stop() noexcept { state_->stop = true; }

}  // namespace conecut
