#include "model/settled_logic.hpp"

#include <algorithm>

#include "model/lowering/logic.hpp"

namespace conecut {

std::vector<int> indicators_on(const Model& model, std::span<const double> x) {
  const std::vector<IndicatorRow>& indicators = model.extensions().indicators;
  std::vector<int> on;
  for (int i = 0; i < std::ssize(indicators); ++i) {
    if (x[indicators[i].variable] == (indicators[i].value ? 1.0 : 0.0)) on.push_back(i);
  }
  return on;
}

Problem settled_problem(const Model& model, std::span<const double> x) {
  Problem problem = model.problem();
  const auto confine = [&problem](int column, Interval to) {
    problem.lower[column] = std::max(problem.lower[column], to.lower);
    problem.upper[column] = std::min(problem.upper[column], to.upper);
  };
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.integer[j]) confine(j, {x[j], x[j]});
  }
  for (const auto& [column, on] : model.extensions().semicontinuous) {
    confine(column, lowering::is_on(x[column], on) ? on : Interval{0.0, 0.0});
  }
  for (const int i : indicators_on(model, x)) {
    const IndicatorRow& row = model.extensions().indicators[i];
    problem.add_row(row.terms, row.lower, row.upper);
  }
  for (const OrderedSet& set : model.extensions().sets) {
    const int window = lowering::heaviest_window(set, x);
    for (int k = 0; k < std::ssize(set.variables); ++k) {
      if (k < window || k >= window + set.type) confine(set.variables[k], {0.0, 0.0});
    }
  }
  return problem;
}

Model with_logic_settled(const Model& model, std::span<const double> x) {
  Model settled(settled_problem(model, x));
  // The integers are constants now, and a product with one of them is linear.
  const auto factor = [&](int j) { return model.problem().integer[j] ? Expression(x[j]) : settled.variable(j); };
  const auto function = [&](std::span<const Entry> terms, std::span<const Product> products) {
    QuadraticExpression total;
    for (const auto& [column, value] : terms) total += value * factor(column);
    for (const auto& [first, second, value] : products) total += value * factor(first) * factor(second);
    return total;
  };
  for (const QuadraticRow& row : model.extensions().quadratic_rows) {
    settled.add(QuadraticConstraint{function(row.terms, row.products), row.lower, row.upper}, row.name);
  }
  const auto entries = [&](const auto& cone, int first, int last) {
    std::vector<Expression> list;
    for (int i = first; i < last; ++i) list.push_back(function(cone.rows[i], {}).linear() + cone.offset[i]);
    return list;
  };
  for (const NormCone& cone : model.extensions().norms) {
    settled.add(norm(entries(cone, 1, cone.rows.size()), cone.p) <= entries(cone, 0, 1)[0]);
  }
  for (const PowerCone& cone : model.extensions().power_cones) {
    const int heads = static_cast<int>(cone.weights.size());
    settled.add(power_cone(entries(cone, 0, heads), cone.weights, entries(cone, heads, cone.rows.size())));
  }
  QuadraticExpression objective = function({}, model.extensions().objective_products);
  objective += model.problem().cost_offset;
  for (int j = 0; j < model.num_variables(); ++j) objective += model.problem().cost[j] * factor(j);
  settled.minimize(objective);
  return settled;
}

}  // namespace conecut
