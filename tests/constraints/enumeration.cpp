#include "tests/constraints/enumeration.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "conecut/solver.hpp"
#include "solver/log.hpp"
#include "tests/constraints/elimination.hpp"

namespace conecut::testing {
namespace {

constexpr double widest_enumerated = 8;

/// The ranges to which one case of a choice confines some variables.
using Case = std::vector<std::pair<int, Interval>>;

std::vector<std::vector<Case>> choices_of(const Model& model) {
  const Problem& problem = model.problem();
  std::vector<std::vector<Case>> choices;
  for (const auto& [j, on] : model.extensions().semicontinuous) choices.push_back({{{j, {0, 0}}}, {{j, on}}});
  for (const OrderedSet& set : model.extensions().sets) {
    std::vector<Case>& windows = choices.emplace_back();
    const int size = static_cast<int>(set.variables.size());
    for (int first = 0; first == 0 || first + set.type <= size; ++first) {
      windows.emplace_back();
      for (int k = 0; k < size; ++k) {
        if (k < first || k >= first + set.type) windows.back().push_back({set.variables[k], {0, 0}});
      }
    }
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (!problem.integer[j] || problem.upper[j] - problem.lower[j] > widest_enumerated) continue;
    std::vector<Case>& values = choices.emplace_back();
    for (int k = 0; problem.lower[j] + k <= problem.upper[j]; ++k)
      values.push_back({{j, {problem.lower[j] + k, problem.lower[j] + k}}});
  }
  return choices;
}

class Enumeration {
 public:
  explicit Enumeration(const Model& model) : extensions_(model.extensions()), choices_(choices_of(model)) {
    visit(model.problem(), 0);
  }

  std::optional<double> optimum() const {
    return has_failed_ && best_ > -infinity ? std::nullopt : std::optional(best_);
  }

 private:
  void visit(const Problem& problem, std::size_t depth) {
    if (best_ == -infinity) return;
    if (depth == choices_.size()) return solve_case(problem);
    for (const Case& ranges : choices_[depth]) {
      Problem confined = problem;
      bool is_empty = false;
      for (const auto& [j, range] : ranges) {
        confined.lower[j] = std::max(confined.lower[j], range.lower);
        confined.upper[j] = std::min(confined.upper[j], range.upper);
        is_empty = is_empty || confined.lower[j] > confined.upper[j];
      }
      if (!is_empty) visit(confined, depth + 1);
    }
  }

  void solve_case(Problem problem) {
    const auto is_on = [&](const auto& indicator) {
      return (problem.lower[indicator.variable] == 1) == indicator.value;
    };
    for (const IndicatorRow& row : extensions_.indicators) {
      if (is_on(row)) problem.add_row(row.terms, row.lower, row.upper);
    }
    for (int j = 0; j < problem.num_columns(); ++j)
      problem.integer[j] = problem.integer[j] && problem.lower[j] < problem.upper[j];
    // The squares are not negative, so this is a bound in any case.
    const double linear = linear_optimum(problem);
    if (linear >= best_) return;
    if (problem.cones.empty() && problem.num_integers() == 0 && extensions_.objective_products.empty() &&
        std::ranges::none_of(extensions_.indicator_cones, is_on)) {
      best_ = linear;
      return;
    }
    Model model(problem);
    for (const IndicatorCone& cone : extensions_.indicator_cones) {
      if (is_on(cone)) add_cone(cone, model);
    }
    QuadraticExpression objective{Expression(problem.cost_offset)};
    for (int j = 0; j < problem.num_columns(); ++j) objective += problem.cost[j] * model.variable(j);
    for (const auto& [first, second, value] : extensions_.objective_products)
      objective += value * model.variable(first) * model.variable(second);
    model.minimize(objective);
    solve_without_logic(std::move(model));
  }

  static void add_cone(const IndicatorCone& cone, Model& model) {
    std::vector<Expression> entries(cone.offset.begin(), cone.offset.end());
    for (int i = 0; i < cone.rows.size(); ++i) {
      for (const auto& [j, value] : cone.rows[i]) entries[i] += value * model.variable(j);
    }
    if (cone.p == 2) {
      model.add(ConeConstraint{cone.kind, entries});
    } else {
      model.add(norm({entries.begin() + 1, entries.end()}, cone.p) <= entries[0]);
    }
  }

  void solve_without_logic(Model model) {
    Solver solver(std::move(model));
    solver.set("threads", 1);
    solver.set("gap", 1e-6);
    solver.set("node_limit", 2000);
    const Result result = solver.solve();
    if (result.status == Status::unbounded) best_ = -infinity;
    if (result.status == Status::optimal) best_ = std::min(best_, result.objective.value_or(infinity));
    has_failed_ = has_failed_ || !is_decided(result.status);
  }

  const Extensions& extensions_;
  std::vector<std::vector<Case>> choices_;
  double best_ = infinity;
  bool has_failed_ = false;
};

}  // namespace

std::optional<double> enumerated_optimum(const Model& model) { return Enumeration(model).optimum(); }

}  // namespace conecut::testing
