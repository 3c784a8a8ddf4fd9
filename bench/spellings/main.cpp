// bench_spellings [FILE...] solves each model as it is and under harmless changes, and compares counts of work.
// Without files it takes small generated models, and fails if a change costs much.

#include <fmt/core.h>

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "bench/spellings/changes.hpp"
#include "conecut/conecut.hpp"
#include "instances/families.hpp"
#include "model/conic_form.hpp"

namespace {

using namespace conecut;

constexpr double shift = 5e6;  // of work, so that a trivial solve counts for little
constexpr double most_work = 2e10;
constexpr double worst_ratio = 5.0, worst_mean = 1.5;

struct Outcome {
  double work = shift;
  std::optional<double> optimum;
};

Outcome solve(const Problem& problem) {
  Outcome outcome;
  Solver solver{Model(problem)};
  solver.set("threads", 1);
  solver.stop_when([&outcome](const Event& event) {
    if (event.node) outcome.work += static_cast<double>(event.node->work);
    return outcome.work > most_work;
  });
  if (const Result result = solver.solve(); result.status == Status::optimal) outcome.optimum = result.objective;
  return outcome;
}

std::vector<std::pair<std::string, Model>> generated_models() {
  using namespace instances;
  return {{"cardinality", cardinality(40, 1, Formulation::linear)},
          {"portfolio", portfolio(40, 1)},
          {"facility", facility_location(6, 1)},
          {"knapsack", conic_knapsack(25, 1)},
          {"mean_risk_fixed", mean_risk_fixed(80, 1, {})},
          {"mean_risk_correlated", mean_risk_correlated(40, 1, {})},
          {"round_lot", round_lot(10, 1)},
          {"steiner", steiner(4, 1)}};
}

int run(const std::vector<std::string>& files) {
  auto models = files.empty() ? generated_models() : std::vector<std::pair<std::string, Model>>();
  for (const std::string& file : files) models.emplace_back(std::filesystem::path(file).filename(), read_model(file));
  const std::span<const bench::Change> changes = bench::harmless_changes();
  fmt::print("{:24}{:>9}", "work, and its ratios", "millions");
  for (const bench::Change& change : changes) fmt::print("{:>9}", change.name);

  bool is_right = true, is_even = true;
  std::vector<double> logs(changes.size());
  for (const auto& [name, model] : models) {
    const Problem problem = ConicForm(model, Integrality::enforced).problem();
    const Outcome plain = solve(problem);
    fmt::print("\n{:24.24}{:9.1f}", name, 1e-6 * (plain.work - shift));
    for (std::size_t k = 0; k < changes.size(); ++k) {
      Problem changed = problem;
      std::mt19937 random(1);
      changes[k].apply(changed, random);
      const Outcome outcome = solve(changed);
      const bool differs = plain.optimum && outcome.optimum &&
                           std::abs(*plain.optimum - *outcome.optimum) > 2e-4 * std::abs(*plain.optimum) + 1e-7;
      const double ratio = outcome.work / plain.work;
      fmt::print("{:8.2f}{}", ratio, differs ? '!' : outcome.optimum ? ' ' : '+');
      is_right = is_right && !differs;
      is_even = is_even && outcome.optimum && ratio <= worst_ratio;
      logs[k] += std::log(ratio) / static_cast<double>(models.size());
    }
  }
  fmt::print("\n{:33}", "geometric mean");
  for (const double log : logs) {
    fmt::print("{:8.2f} ", std::exp(log));
    is_even = is_even && std::exp(log) <= worst_mean;
  }
  fmt::print("\n+ not solved   ! another optimum\n");
  return is_right && (is_even || !files.empty()) ? EXIT_SUCCESS : EXIT_FAILURE;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    return run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
  }
}
