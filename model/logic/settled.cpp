#include "model/logic/settled.hpp"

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

}  // namespace conecut
