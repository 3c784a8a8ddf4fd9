#include "tests/stress/trial.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "conecut/files.hpp"
#include "solver/pipeline.hpp"
#include "solver/verdict.hpp"
#include "tests/stress/disguise.hpp"

namespace conecut::stress {
namespace {

Options random_options(Dice& dice, std::string& story) {
  Options options;
  const auto sometimes = [&](int one_in, const char* name, std::initializer_list<const char*> values) {
    if (!dice.one_in(one_in)) return;
    options.set(name, dice.pick(values));
    story += fmt::format(" --set {}={}", name, options.text(name));
  };
  options.set("threads", 1);
  options.set("node_limit", 300);
  options.set("time_limit", 0.5);
  sometimes(2, "gap", {"1e-6"});
  sometimes(2, "engine", {"ipm", "lp", "iterative"});
  sometimes(3, "presolve", {"off"});
  sometimes(3, "cuts", {"off", "off", "on"});
  sometimes(3, "heuristics", {"off", "off", "on"});
  sometimes(3, "branching", {"pseudocost", "strong", "random", "most_fractional", "disjunction"});
  sometimes(4, "search", {"best_first", "breadth_first", "depth_first_up"});
  sometimes(4, "warmstart", {"off", "jordan", "skajaa"});
  sometimes(6, "conflicts", {"off"});
  sometimes(8, "lp.approximation", {"ben_tal_nemirovski"});
  sometimes(8, "ipm.linear_algebra", {"sparse", "cholmod", "dense", "quasi_definite"});
  sometimes(4, "seed", {"1", "2", "3"});
  return options;
}

/// What is wrong with the result, if anything.
std::string fault_of(const Result& result, const KnownProblem& known, const Task& task) {
  const Model& model = task.model;
  if (!result.x.empty() && model.violation(result.x).amount > 1e-6) return "its point is not feasible";
  if (!result.x.empty() && known.lenient_optimum == infinity) return "it has a point, and there is none";
  if (result.status == Status::infeasible) return known.optimum < infinity ? "it is feasible" : "";
  if (result.status == Status::unbounded) return known.has_ray ? "" : "it is bounded";
  const double bound = model.objective_sign() * result.bound;
  if (known.has_ray) return known.optimum < infinity && bound > -infinity ? "it is unbounded" : "";

  // A point may violate a constraint by 1e-6, which a cone without interior turns into its root.
  double largest_cost = 1.0;
  for (const double cost : known.problem.cost) largest_cost = std::max(largest_cost, std::abs(cost));
  const bool is_thin = known.story.find("thin") != std::string::npos || known.story.find("persp") != std::string::npos;
  const double error = 1e-5 * largest_cost + 1e-7 * std::abs(known.optimum);
  if (bound > known.optimum + error) return "its bound is beyond the optimum";
  if (!result.objective) return "";
  const double objective = model.objective_sign() * *result.objective;
  if (objective < known.lenient_optimum - (is_thin ? 2e-2 : 2e-4) * largest_cost - error)
    return "its objective is too good";
  const double allowed = task.options.number("gap") * std::abs(objective) + error;
  return result.status == Status::optimal && objective > known.optimum + allowed ? "it is not optimal" : "";
}

}  // namespace

Trial run_trial(std::uint64_t seed, const Conditions& conditions) {
  Dice dice(seed);
  KnownProblem known = awkward_problem(dice);
  Task task{disguise(known, dice), {}};
  task.options = random_options(dice, known.story);
  // A file may have gained variables.
  if (!known.has_ray && std::ssize(known.solution) == task.model.num_variables()) task.debug_solution = known.solution;
  if (conditions.with_faults) task.fault = [&dice, rarity = dice.pick({3, 20, 200})] { return dice.one_in(rarity); };
  if (!conditions.model_path.empty()) {
    write_model(task.model, conditions.model_path);
    task.log = [](std::string_view line) { fmt::print("{}\n", line); };
  }
  try {
    std::atomic<bool> stop = false;
    const Result result = Pipeline(task, stop).run();
    const std::string fault = fault_of(result, known, task);
    const double sign = task.model.objective_sign();
    return {!fault.empty() ? Verdict::wrong : (is_decided(result.status) ? Verdict::right : Verdict::unsettled),
            fmt::format("{} [{}, objective {}, bound {}, optimum {}] {}", fault, to_string(result.status),
                        sign * result.objective.value_or(sign * infinity), sign * result.bound, known.optimum,
                        known.story)};
  } catch (const Error& error) {
    return {Verdict::wrong, fmt::format("{} [optimum {}] {}", error.what(), known.optimum, known.story)};
  }
}

}  // namespace conecut::stress
