#include "tests/stress/trial.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

#include "conecut/certificate.hpp"
#include "conecut/files.hpp"
#include "solver/certificate/certified_solve.hpp"
#include "solver/log.hpp"
#include "solver/pipeline.hpp"
#include "tests/stress/disguise.hpp"
#include "tests/stress/mixed_problem.hpp"
#include "tests/support/feasibility.hpp"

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
  sometimes(12, "warmstart", {"thesis"});
  return options;
}

/// What is wrong with the result, if anything.
std::string fault_of(const Result& result, const KnownProblem& known, const Task& task) {
  const Model& model = task.model;
  if (!result.x.empty()) {
    const std::string_view broken = testing::broken_constraint(model, result.x);
    if (!broken.empty()) return fmt::format("its point breaks {}", broken);
    if (known.lenient_optimum == infinity) return "it has a point, and there is none";
  }
  if (result.status == Status::infeasible) return known.optimum < infinity ? "it is feasible" : "";
  if (result.status == Status::unbounded) return known.is_unbounded_if_feasible ? "" : "it is bounded";
  const double bound = model.objective_sign() * result.bound;
  if (known.is_unbounded_if_feasible) return known.optimum < infinity && bound > -infinity ? "it is unbounded" : "";

  const double error = known.rounding + 1e-7 * std::abs(known.optimum) + 1e-7;
  if (bound > known.optimum + error) return "its bound is beyond the optimum";
  if (!result.objective) return "";
  const double objective = model.objective_sign() * *result.objective;
  const double allowed = task.options.number("gap") * std::abs(objective) + 1e-6 + known.rounding;
  if (objective < known.lenient_optimum - allowed - known.unpriced_gain) return "its objective is too good";
  return result.status == Status::optimal && objective > known.optimum + allowed + error ? "it is not optimal" : "";
}

void verify_answer(Task& task, const Result& result, const KnownProblem& known, Trial& trial) {
  task.certificate = std::filesystem::temp_directory_path() / fmt::format("conecut-stress-{}.proof", ::getpid());
  task.options.set("node_limit", 10);  // which leaves the proof 2,000 nodes
  std::atomic<bool> stop = false;
  const Result certified = with_certificate(task, stop, result);
  const Verification verdict = verify_certificate(task.model, task.certificate);
  if (!task.log) std::filesystem::remove(task.certificate);
  const std::string flaw = fault_of(certified, known, task);
  if (!verdict.proved || verdict.bound != certified.bound || !flaw.empty()) trial.verdict = Verdict::wrong;
  trial.account = fmt::format("{} [{}] {}", flaw, verdict.message, trial.account);
  trial.proof = certified.status != result.status ? Proof::weaker
                : verdict.assumptions > 0         ? Proof::with_assumptions
                                                  : Proof::whole;
}

}  // namespace

Trial run_trial(std::uint64_t seed, const Conditions& conditions) {
  Dice dice(seed);
  KnownProblem known = conditions.mixes_cones ? mixed_problem(dice) : awkward_problem(dice);
  Task task{disguise(known, dice), {}};
  task.options = random_options(dice, known.story);
  if (conditions.mixes_cones && dice.one_in(3)) {
    task.options.set("power.cones", dice.pick({"native", "native", "second_order"}));
    known.story += " --set power.cones=" + task.options.text("power.cones");
  }
  // A file may have gained variables.
  if (!known.is_unbounded_if_feasible && std::ssize(known.solution) == task.model.num_variables())
    task.debug_solution = known.solution;
  std::function<bool()> fault;
  if (conditions.with_faults) fault = [&dice, rarity = dice.pick({3, 20, 200})] { return dice.one_in(rarity); };
  if (!conditions.model_path.empty()) {
    write_model(task.model, conditions.model_path);
    task.log = [](std::string_view line) { fmt::print("{}\n", line); };
  }
  try {
    std::atomic<bool> stop = false;
    const Result result = solve_task(task, stop, fault);
    const std::string flaw = fault_of(result, known, task);
    const double sign = task.model.objective_sign();
    Trial trial{!flaw.empty() ? Verdict::wrong : (is_decided(result.status) ? Verdict::right : Verdict::unsettled),
                fmt::format("{} [{}, objective {}, bound {}, optimum {}] {}", flaw, to_string(result.status),
                            sign * result.objective.value_or(sign * infinity), sign * result.bound, known.optimum,
                            known.story)};
    if (trial.verdict == Verdict::right && result.status != Status::unbounded)
      verify_answer(task, result, known, trial);
    return trial;
  } catch (const std::exception& error) {
    return {Verdict::wrong, fmt::format("{} [optimum {}] {}", error.what(), known.optimum, known.story)};
  }
}

}  // namespace conecut::stress
