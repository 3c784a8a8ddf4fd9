#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "conecut/error.hpp"
#include "conecut/model.hpp"
#include "conecut/options.hpp"
#include "conecut/plugins.hpp"
#include "conecut/result.hpp"

namespace conecut {

/// Takes one line of the log at a time, without its line break.
using LogSink = std::function<void(std::string_view)>;

/// Takes a point that satisfies the model, and returns the constraints that it violates, if any.
using LazyConstraints = std::function<std::vector<LinearConstraint>(std::span<const double> x)>;

/// Solves one model. Different solvers may run at once.
///
///     Solver solver(model);
///     solver.set("time_limit", 60);
///     const Result result = solver.solve();
class Solver {
 public:
  explicit Solver(Model model, Options options = {});
  Solver(Solver&&) noexcept;
  Solver& operator=(Solver&&) noexcept;
  ~Solver();

  /// The solver's own copy. Change it freely between solves.
  Model& model();
  const Model& model() const;
  Options& options();
  const Options& options() const;
  void set(std::string_view name, std::string_view value);
  void set(std::string_view name, double value);

  /// Without a sink the solver is silent.
  void set_log(LogSink sink);

  // Callbacks, lazy constraints and the log sink are called one at a time, but from any of the solve's threads.

  /// Each of these is called after every node and for every new incumbent, and replaces the one before it.
  void on_progress(std::function<void(const Event&)> callback);
  /// The solve ends with the status `interrupted` once this returns true.
  void stop_when(std::function<bool(const Event&)> condition);
  /// The same for new incumbents only.
  void on_incumbent(std::function<void(const Event&)> callback);

  /// Adds constraints that are too many to write down. No point becomes the incumbent before it has passed them.
  void set_lazy_constraints(LazyConstraints constraints);

  /// A point to start from, with a value for each variable, or NaN for one that is left open. A short search
  /// completes it, and repairs it with the least change to its integers. If that fails, the log says so. It serves
  /// the next solve only, and variables that are added in between are left open.
  void set_start(std::vector<double> x);

  /// Likely values, with NaN where there is none. They need not be feasible. Each solve looks for a point near them,
  /// and plunges into the child that agrees with them. An empty list removes them.
  void set_hints(std::vector<double> x);
  /// Branching rules see only the fractional variables of the highest priority. Each starts with 0.
  void set_branching_priority(Variable variable, int priority);

  /// Each solve then saves its state there: every `checkpoint_interval` seconds, and when it ends for any reason.
  /// An empty path turns that off. Throws FileError if the path cannot be written.
  void set_checkpoint(const std::filesystem::path& path);
  /// Makes the next solve go on from a checkpoint of this model. Throws FileError for a damaged or foreign one.
  void resume(const std::filesystem::path& path);

  /// Each solve then writes a proof of its answer there, for verify_certificate, and its result claims only what that
  /// shows. An empty path turns that off. Throws FileError if the path cannot be written.
  void set_certificate(const std::filesystem::path& path);

  /// A known optimal point. solve() then throws DebugSolutionLost, naming the first step that loses it.
  void set_debug_solution(std::vector<double> x);

  // Each of these registers a plugin of class T. Every solve makes one instance for each thread, from copies of
  // `arguments`. A branching rule or node selector becomes the chosen one.

  template <std::derived_from<Separator> T, class... Arguments>
  void add_separator(std::string name, Arguments... arguments) {
    add_plugin(recipe_for<Separator, T>(std::move(name), std::move(arguments)...));
  }
  template <std::derived_from<BranchingRule> T, class... Arguments>
  void add_branching_rule(std::string name, Arguments... arguments) {
    add_plugin(recipe_for<BranchingRule, T>(std::move(name), std::move(arguments)...));
  }
  template <std::derived_from<NodeSelector> T, class... Arguments>
  void add_node_selector(std::string name, Arguments... arguments) {
    add_plugin(recipe_for<NodeSelector, T>(std::move(name), std::move(arguments)...));
  }
  template <std::derived_from<Heuristic> T, class... Arguments>
  void add_heuristic(std::string name, Arguments... arguments) {
    add_plugin(recipe_for<Heuristic, T>(std::move(name), std::move(arguments)...));
  }
  template <std::derived_from<Propagator> T, class... Arguments>
  void add_propagator(std::string name, Arguments... arguments) {
    add_plugin(recipe_for<Propagator, T>(std::move(name), std::move(arguments)...));
  }
  template <std::derived_from<EventListener> T, class... Arguments>
  void add_event_listener(std::string name, Arguments... arguments) {
    add_plugin(recipe_for<EventListener, T>(std::move(name), std::move(arguments)...));
  }
  template <std::derived_from<ConstraintHandler> T, class... Arguments>
  void add_constraint_handler(std::string name, Arguments... arguments) {
    add_plugin(recipe_for<ConstraintHandler, T>(std::move(name), std::move(arguments)...));
  }
  template <std::derived_from<Presolver> T, class... Arguments>
  void add_presolver(std::string name, Arguments... arguments) {
    add_plugin(recipe_for<Presolver, T>(std::move(name), std::move(arguments)...));
  }
  /// The same from a recipe, whose name and info may be set at run time.
  void add_plugin(PluginRecipe recipe);

  /// Starts from the last solve's points where they still fit, and from its bound if the model has only got tighter.
  /// What a plugin, a callback or the log sink throws passes through.
  Result solve();
  /// Makes the next solve forget the earlier ones, and a checkpoint that it was to resume.
  void reset();

  /// Ends the running solve, or else the next one, with the status `interrupted`.
  /// Safe to call from another thread and from a signal handler.
  void request_stop() noexcept;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// What Solver::set_debug_solution reports.
class DebugSolutionLost : public Error {
 public:
  using Error::Error;
};

}  // namespace conecut
