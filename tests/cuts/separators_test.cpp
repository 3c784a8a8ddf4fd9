#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "conecut/solver.hpp"
#include "cuts/built_in.hpp"
#include "cuts/linear/linear_separator.hpp"
#include "tests/cuts/enumerated_problem.hpp"
#include "tests/support/random_model.hpp"

namespace conecut::cuts {
namespace {

using testing::EnumeratedProblem;

const std::vector<EnumeratedProblem>& enumerated_problems() {
  static const auto problems = [] {
    std::vector<EnumeratedProblem> list(300);
    for (unsigned seed = 0; seed < list.size(); ++seed) list[seed] = testing::enumerated_problem(seed);
    return list;
  }();
  return problems;
}

/// Leaves the relaxation to the separators under test.
Solver plain_solver(const Model& model) {
  Solver solver(model);
  for (const char* name : {"presolve", "heuristics", "cuts"}) solver.set(name, "off");
  solver.set("engine", "lp");
  return solver;
}

/// Runs a family, and checks each of its cuts against every point that beats the incumbent.
class Checked final : public Separator {
 public:
  static std::vector<Option> options() { return LinearSeparator::options(); }
  Checked(const PluginOptions& options, const PluginRecipe* family, const EnumeratedProblem* enumerated, int* count)
      : family_(std::get<PluginRecipe::Factory<Separator>>(family->factory)(options)),
        enumerated_(*enumerated),
        count_(*count) {}

  void separate(NodeView& node) override {
    for (const Row& cut : dynamic_cast<LinearSeparator&>(*family_).find_cuts(node)) {
      ++count_;
      CHECK(dot(cut.terms, node.x()) > cut.upper);
      CHECK(std::ranges::none_of(enumerated_.points, [&](const std::vector<double>& point) {
        return dot(cut.terms, point) > cut.upper + 1e-8 &&
               enumerated_.problem.objective(point) < node.incumbent_objective() - 0.5;
      }));
      node.add_cut(cut, Scope::global);
    }
  }

 private:
  std::unique_ptr<Separator> family_;
  const EnumeratedProblem& enumerated_;
  int& count_;
};

double optimum_of(const EnumeratedProblem& enumerated) {
  double optimum = infinity;
  for (const auto& point : enumerated.points) optimum = std::min(optimum, enumerated.problem.objective(point));
  return optimum;
}

/// Expects the family alone to move the root's bound of a model to its optimum, which the relaxation misses.
void expect_root_closed(const Model& model, const std::string& family, double optimum) {
  Solver solver = plain_solver(model);
  solver.set("relax", "on");
  CHECK(std::abs(solver.solve().objective.value_or(optimum) - optimum) > 0.1);
  solver.set("relax", "off");
  solver.set("branching", "most_fractional");
  solver.set("cuts." + family, "on");
  const Result result = solver.solve();
  CHECK(result.nodes == 1);
  CHECK(result.stats.plugins.at(family).found > 0);
  CHECK(result.objective.value_or(infinity) == doctest::Approx(optimum).epsilon(1e-6));
}

std::vector<Variable> add_binaries(Model& model, int count) {
  std::vector<Variable> binaries(count);
  for (Variable& binary : binaries) binary = model.add_binary();
  return binaries;
}

void expect_valid_cuts(const std::string& family) {
  const std::vector<PluginRecipe> recipes = built_in();
  const PluginRecipe& recipe = *std::ranges::find(recipes, family, &PluginRecipe::name);
  int cuts = 0;
  int seed = 0;
  for (const EnumeratedProblem& enumerated : enumerated_problems()) {
    CAPTURE(seed);
    Solver solver = plain_solver(Model(enumerated.problem));
    solver.add_separator<Checked>("checked", &recipe, &enumerated, &cuts);
    solver.set("cuts.checked", "on");
    solver.set("branching", "most_fractional");
    if (++seed % 3 == 0 && family != "gomory") solver.set("engine", "ipm");
    CHECK(solver.solve().objective.value_or(infinity) == doctest::Approx(optimum_of(enumerated)).epsilon(1e-5));
  }
  CHECK(cuts >= 30);
}

TEST_CASE("no cut removes a feasible point") {
  for (const std::string family : {"gomory", "cmir", "cover", "flow_cover", "zero_half", "implied_bound", "clique"}) {
    CAPTURE(family);
    expect_valid_cuts(family);
  }
}

TEST_CASE("all families together keep an optimal point of a linear problem") {
  for (const EnumeratedProblem& enumerated : enumerated_problems()) {
    const auto objective = [&](const std::vector<double>& point) { return enumerated.problem.objective(point); };
    Solver solver = plain_solver(Model(enumerated.problem));
    solver.set("cuts", "on");
    solver.set_debug_solution(std::ranges::min(enumerated.points, {}, objective));
    CHECK(solver.solve().objective.value_or(infinity) == doctest::Approx(optimum_of(enumerated)).epsilon(1e-5));
  }
}

TEST_CASE("all families together keep an optimal point of a conic problem") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const auto [model, optimum, solution] = testing::random_model(seed);
    if (!optimum) continue;
    Solver solver = plain_solver(model);
    solver.set("cuts", "on");
    solver.set_debug_solution(solution);
    CHECK(solver.solve().objective.value_or(infinity) == doctest::Approx(*optimum).epsilon(2e-4));
  }
}

TEST_CASE("Gomory cuts reach the integer hull of a triangle") {
  Model model;
  const Variable x = model.add_integer(0, 10), y = model.add_integer(0, 10);
  model.add(4 * x + 5 * y <= 23);
  model.add(5 * x + 2 * y <= 18);
  model.maximize(1.01 * x + y);
  expect_root_closed(model, "gomory", 5.02);
}

TEST_CASE("mixed-integer rounding sees through a chain of continuous variables") {
  Model model;
  const Variable batches = model.add_integer(0, 10), made = model.add_variable(0), bought = model.add_variable(0);
  const Variable shipped = model.add_variable(0), spare = model.add_variable(0);
  model.add(made + spare == 10 * batches);
  model.add(shipped <= made);
  model.add(shipped + bought >= 23);
  model.minimize(10 * batches + 2 * bought);
  expect_root_closed(model, "cmir", 26);
}

TEST_CASE("a lifted cover closes a knapsack") {
  Model model;
  const auto z = add_binaries(model, 4);
  model.add(5 * z[0] + 5 * z[1] + 5 * z[2] + 11 * z[3] <= 14);
  model.maximize(1.1 * z[0] + 1.2 * z[1] + 1.31 * z[2] + 2.1 * z[3]);
  expect_root_closed(model, "cover", 2.51);
}

TEST_CASE("a flow cover closes a node with two arcs") {
  Model model;
  const auto open = add_binaries(model, 2);
  const auto flow = model.add_variables(2, 0, 6);
  for (int k = 0; k < 2; ++k) model.add(flow[k] <= 6 * open[k]);
  model.add(flow[0] + flow[1] <= 9);
  model.maximize(flow[0] + flow[1] - 2 * open[0] - 2.1 * open[1]);
  expect_root_closed(model, "flow_cover", 4.9);
}

TEST_CASE("a zero-half cut closes an odd cycle") {
  Model model;
  const auto z = add_binaries(model, 5);
  for (int k = 0; k < 5; ++k) model.add(z[k] + z[(k + 1) % 5] <= 1);
  model.maximize(z[0] + z[1] + 1.013 * z[2] + z[3] + 1.021 * z[4]);
  expect_root_closed(model, "zero_half", 2.034);
}

TEST_CASE("a clique joins conflicts that are in rows with one that only probing finds") {
  Model model;
  const auto z = add_binaries(model, 3);
  const Variable level = model.add_variable(0, 1);
  model.add(z[0] + z[1] <= 1);
  model.add(z[1] + z[2] <= 1);
  model.add(z[0] <= level);
  model.add(z[2] + level <= 1);
  model.maximize(z[0] + 1.013 * z[1] + 1.021 * z[2]);
  expect_root_closed(model, "clique", 1.021);
}

TEST_CASE("implied bounds split an aggregated capacity") {
  Model model;
  const Variable open = model.add_binary();
  const auto served = model.add_variables(3, 0, 1);
  model.add(served[0] + served[1] + served[2] <= 3 * open);
  model.maximize(5 * served[0] - served[1] - served[2] - 3 * open);
  expect_root_closed(model, "implied_bound", 2);
}

}  // namespace
}  // namespace conecut::cuts
