#include "solver/certificate/certified_solve.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <mutex>
#include <utility>

#include "certify/certify.hpp"
#include "model/check.hpp"
#include "solver/best_pool.hpp"
#include "solver/log.hpp"
#include "solver/pipeline.hpp"

namespace conecut {
namespace {

/// Of the time limit, for the first search. The proof's own is the slower one.
constexpr double share_of_first_search = 1.0 / 3.0;
/// The proof of a run that was interrupted.
constexpr double seconds_after_stop = 1.0;
constexpr double proof_nodes_for_each_node = 100.0, least_proof_nodes = 1000.0;
constexpr std::size_t most_plugin_cuts = 100'000;

class CertifiedSolve {
 public:
  CertifiedSolve(const Task& task, std::atomic<bool>& stop)
      : task_(task), stop_(stop), settings_(Configuration(task.options, task.plugins).settings) {
    if (task.has_handlers())
      throw OptionError(
          "a certificate speaks of the model alone, so it cannot be had with lazy constraints or handlers");
  }

  Result run() { return prove(search()); }

  Result prove(Result result) {
    const bcc::Stopwatch stopwatch;
    say("");
    say("Writing the certificate. Its search uses only methods that give their derivations, so plugins, symmetry,");
    say("conflicts, the quadratic and cardinality engines and all presolve but substitution are off.");
    // A first request to stop has been answered. The proof gets a moment, which a second one ends.
    const double seconds = stop_.exchange(false) ? seconds_after_stop : infinity;
    const bcc::Limits limits(std::min(seconds, settings_.time_limit - result.seconds), stop_, settings_.memory_limit);
    const certify::Outcome outcome =
        certify::write_certificate(task_.model, goal_for(result, limits), task_.certificate);
    adopt(outcome, limits, result);
    result.seconds += result.stats.phases["certificate"] = stopwatch.seconds();
    report(outcome, result);
    Log(task_.log, limits).summary(result);
    return result;
  }

 private:
  void say(std::string_view line) const {
    if (task_.log) task_.log(line);
  }
  double sign() const { return task_.model.objective_sign(); }
  double allowed_gap(double objective) const {
    return std::max(settings_.absolute_gap, settings_.gap * std::abs(objective));
  }

  Result search() {
    Task first = task_;
    first.options.set("time_limit", share_of_first_search * settings_.time_limit);
    std::mutex mutex;
    if (task_.plugins.has_users()) {  // their cuts are then on the variables
      first.options.set("presolve", "off");
      first.on_plugin_cut = [&](const Row& cut, std::string_view plugin) {
        const std::scoped_lock lock(mutex);
        const auto is_variable = [&](Entry term) { return term.index < task_.model.num_variables(); };
        if (cuts_.size() < most_plugin_cuts && std::ranges::all_of(cut.terms, is_variable))
          cuts_.push_back({cut, std::string(plugin)});
      };
    }
    Result result = solve_task(first, stop_);
    if (first.options.text("pool") == "best") prove_pool(first, stop_, result);
    return result;
  }

  /// By the solver, without the user's plugins. It knows when a point owes its objective to the tolerances.
  std::vector<double> completed(const std::vector<double>& x, const bcc::Limits& limits) const {
    constexpr double most_nodes = 100.0;
    Task fixed{task_.model, {}};
    for (int j = 0; j < fixed.model.num_variables() && !settings_.relax; ++j) {
      if (fixed.model.problem().integer[j]) fixed.model.set_bounds(fixed.model.variable(j), x[j], x[j]);
    }
    for (const char* name : {"gap", "absolute_gap", "feasibility_tolerance"})
      fixed.options.set(name, task_.options.number(name));
    fixed.options.set("relax", task_.options.text("relax"));
    fixed.options.set("threads", 1);
    fixed.options.set("node_limit", most_nodes);
    fixed.stop_when = [&limits](const Event&) { return limits.should_stop(); };
    std::atomic<bool> stop = false;
    Result result = solve_task(fixed, stop);
    const Integrality integrality = settings_.relax ? Integrality::relaxed : Integrality::enforced;
    const bool holds = result.status == Status::optimal &&
                       worst_violation(task_.model, result.x, integrality).amount <= settings_.feasibility_tolerance;
    return holds ? std::move(result.x) : std::vector<double>();
  }

  /// The weakest bound that bears the answer out is the quickest to prove.
  certify::Goal goal_for(const Result& result, const bcc::Limits& limits) {
    certify::Goal goal{
        .is_relaxed = settings_.relax,
        .x = result.x,
        .feasibility_tolerance = std::max(settings_.feasibility_tolerance, result.stats.violation.value_or(0.0)),
        .bound = sign() * result.bound,
        .allowed_gap = [this](double objective) { return allowed_gap(objective); },

        .complete = [&](const std::vector<double>& x) { return completed(x, limits); },
        .plugin_cuts = std::move(cuts_),
        .should_stop = [&limits] { return limits.should_stop(); }};
    if (!is_decided(result.status)) goal.reached = goal.bound -= 1e-6 * std::max(1.0, std::abs(goal.bound));
    // What is left of a time limit may yet settle the model.
    if (result.status == Status::optimal || (result.status == Status::time_limit && result.objective)) {
      const double objective = sign() * result.objective.value_or(0.0);
      goal.bound =
          objective - std::max((1.0 - 1e-6) * allowed_gap(objective), 1e-9 * std::max(1.0, std::abs(objective)));
    }
    const double nodes = least_proof_nodes + proof_nodes_for_each_node * task_.options.number("node_limit");
    if (nodes < 1e18) goal.node_limit = static_cast<std::int64_t>(nodes);
    return goal;
  }

  void adopt(const certify::Outcome& outcome, const bcc::Limits& limits, Result& result) const {
    if (result.status == Status::unbounded) return;
    if (!outcome.better_x.empty()) {
      result.x = outcome.better_x;
      result.objective = task_.model.objective(result.x);
      result.pool = {{*result.objective, result.x}};
      result.duals.reset();
      result.pool_bound.reset();
      const Integrality integrality = settings_.relax ? Integrality::relaxed : Integrality::enforced;
      result.stats.violation = worst_violation(task_.model, result.x, integrality).amount;
    }
    const double cutoff = sign() * std::exchange(result.bound, sign() * outcome.bound + 0.0);
    result.stats.assumed_bounds = 0;  // the first search's no longer matter
    result.gap = relative_gap(result.objective, result.bound);
    if (!outcome.faulty_plugin.empty()) {
      result.status = Status::numerical_trouble;
    } else if (outcome.is_optimal || outcome.bound == infinity) {
      result.status = outcome.is_optimal ? Status::optimal : Status::infeasible;
    } else if (is_decided(result.status) &&
               (result.status != Status::cutoff || outcome.bound < cutoff - 1e-6 * std::max(1.0, std::abs(cutoff)))) {
      result.status = outcome.was_stopped ? limits.reached().value_or(Status::node_limit) : Status::numerical_trouble;
    }
  }

  void report(const certify::Outcome& outcome, const Result& result) const {
    if (!outcome.better_x.empty())
      say(fmt::format("The proof found a better point, of objective {}.", *result.objective));
    if (!outcome.faulty_plugin.empty())
      say(fmt::format("A cut of the plugin {} removed it, and the certificate fails at that cut.",
                      outcome.faulty_plugin));
    if (outcome.assumptions > 0)
      say(fmt::format("The certificate assumes {} bounds that it could not derive.", outcome.assumptions));
    say(result.status == Status::unbounded
            ? "Certified: a feasible point. A certificate cannot show that a model is unbounded."
            : fmt::format("Certified: {}, bound {:.10g}, in {} nodes and {:.2f} s.", to_string(result.status),
                          result.bound, outcome.nodes, result.stats.phases.at("certificate")));
  }

  const Task& task_;
  std::atomic<bool>& stop_;
  const SolverSettings settings_;
  std::vector<certify::PluginCut> cuts_;
};

}  // namespace

Result solve_with_certificate(const Task& task, std::atomic<bool>& stop) { return CertifiedSolve(task, stop).run(); }

Result with_certificate(const Task& task, std::atomic<bool>& stop, Result result) {
  return CertifiedSolve(task, stop).prove(std::move(result));
}

}  // namespace conecut
