// enumerate_logic FIRST_SEED COUNT [MODEL_FILE] solves random problems with logic, under random options, and compares
// the answers with enumeration. Odd seeds have variables without bounds. With a file, it writes the model there and
// shows the log.

#include <fmt/core.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <map>
#include <string>

#include "conecut/conecut.hpp"
#include "solver/log.hpp"
#include "tests/constraints/enumeration.hpp"
#include "tests/constraints/random_logic.hpp"
#include "tests/support/feasibility.hpp"

namespace conecut::testing {
namespace {

/// Returns them as arguments for the program.
std::string set_random_options(stress::Dice& dice, Solver& solver) {
  std::string flags;
  const auto sometimes = [&](int one_in, const char* name, std::initializer_list<const char*> values) {
    if (!dice.one_in(one_in)) return;
    solver.set(name, dice.pick(values));
    flags += fmt::format(" --set {}={}", name, solver.options().text(name));
  };
  solver.set("threads", 1);
  solver.set("node_limit", 2000);
  sometimes(2, "engine", {"ipm", "lp", "iterative"});
  sometimes(3, "presolve", {"off"});
  sometimes(3, "cuts", {"off", "on"});
  sometimes(3, "heuristics", {"off", "off", "on"});
  sometimes(4, "branching", {"pseudocost", "strong", "random", "most_fractional"});
  sometimes(4, "search", {"best_first", "breadth_first", "depth_first_up"});
  sometimes(6, "conflicts", {"off"});
  return flags;
}

/// What is wrong with the result, if anything.
std::string flaw_of(const Result& result, const Solver& solver, double optimum) {
  const Model& model = solver.model();
  if (!result.x.empty()) {
    const std::string_view broken = broken_constraint(model, result.x);
    if (!broken.empty()) return fmt::format("its point breaks {}", broken);
    if (optimum == infinity) return "it has a point, and there is none";
  }
  if (result.status == Status::unbounded) return optimum == -infinity ? "" : "it is not unbounded";
  const double error = std::isfinite(optimum) ? 2e-5 * (1 + std::abs(optimum)) : 0.0;
  if (model.objective_sign() * result.bound > optimum + error) return "its bound is beyond the optimum";
  if (!result.objective) return "";
  const double objective = model.objective_sign() * *result.objective;
  if (objective < optimum - error) return "its objective is too good";
  const double gap = solver.options().number("gap") * std::abs(objective);
  return result.status == Status::optimal && objective > optimum + gap + error ? "it is not optimal" : "";
}

/// The status where the two agree, and otherwise a word for what went amiss, of which it prints an account.
std::string verdict_on(std::uint64_t seed, const char* model_path) {
  stress::Dice dice(seed);
  Solver solver(random_logic(dice, seed % 2 == 0));
  const std::string flags = set_random_options(dice, solver);
  const auto amiss = [&](const char* verdict, const std::string& account) {
    fmt::print("{} {}: {}{}\n", verdict, seed, account, flags);
    std::fflush(stdout);
    return std::string(verdict);
  };
  if (model_path != nullptr) {
    solver.set_log([](std::string_view line) { fmt::print("{}\n", line); });
    if (solver.model().extensions().indicator_cones.empty()) write_model(solver.model(), model_path);
  }
  try {
    const std::optional<double> optimum = enumerated_optimum(solver.model());
    const Result result = solver.solve();
    const std::string status(to_string(result.status));
    if (!optimum) return amiss("unknown", "a case has no answer, and the whole is " + status);
    const std::string flaw = flaw_of(result, solver, *optimum);
    if (flaw.empty() && is_decided(result.status)) return std::string(status);
    return amiss(flaw.empty() ? "unsettled" : "wrong",
                 fmt::format("{} [{}, objective {}, bound {}, optimum {}]", flaw, status,
                             result.objective.value_or(NAN), result.bound, solver.model().objective_sign() * *optimum));
  } catch (const std::exception& error) {
    return amiss("wrong", error.what());
  }
}

}  // namespace
}  // namespace conecut::testing

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): an exception should fail the run
  constexpr double most_unsettled = 0.01;
  if (argc < 3) return std::fputs("usage: enumerate_logic FIRST_SEED COUNT [MODEL_FILE]\n", stderr), 2;
  const std::uint64_t first = std::strtoull(argv[1], nullptr, 10), count = std::strtoull(argv[2], nullptr, 10);
  std::map<std::string, int> tally{{"unsettled", 0}, {"wrong", 0}};
  for (std::uint64_t seed = first; seed < first + count; ++seed)
    ++tally[conecut::testing::verdict_on(seed, argc > 3 ? argv[3] : nullptr)];
  fmt::print("{} problems", count);
  for (const auto& [verdict, problems] : tally) fmt::print(", {} {}", problems, verdict);
  fmt::print("\n");
  const int without_answer = tally["unsettled"] + tally["unknown"];
  return tally["wrong"] == 0 && without_answer <= most_unsettled * static_cast<double>(count) ? 0 : 1;
}
