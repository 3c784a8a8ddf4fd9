// What a model says, as facts.

#include <algorithm>

#include "verify/facts.hpp"

namespace conecut::verify {
namespace {

std::vector<Form> forms_of(const SparseRows& rows, const std::vector<double>& offset, int start, int size) {
  std::vector<Form> forms;
  for (int i = start; i < start + size; ++i) forms.push_back({{rows[i].begin(), rows[i].end()}, offset[i]});
  return forms;
}

std::vector<Form> forms_of(const auto& cone) { return forms_of(cone.rows, cone.offset, 0, cone.rows.size()); }

RowFact guarded_range(int column, double lower, double upper, Guard guard) {
  return {{{column, 1.0}}, lower, upper, {}, guard};
}

// The switch of a member is 1 if it, or a member before it, is not zero.
void state_set(const OrderedSet& set, bool is_relaxed, Facts& facts) {
  const int switches = static_cast<int>(set.variables.size()) - set.type;
  for (int k = 0; k < switches; ++k) {
    const int started = facts.add_column(0.0, 1.0, !is_relaxed);
    facts.add(guarded_range(set.variables[k], 0.0, 0.0, {started, 0.0}), 0);
    facts.add(guarded_range(set.variables[k + set.type], 0.0, 0.0, {started, 1.0}), 0);
    if (k > 0) facts.add(RowFact::nonnegative({{{started - 1, -1.0}, {started, 1.0}}}), 0);
  }
}

}  // namespace

std::vector<RowFact> rows_of(const Model& model) {
  const Problem& problem = model.problem();
  std::vector<RowFact> rows;
  rows.reserve(problem.num_rows());
  for (int i = 0; i < problem.num_rows(); ++i)
    rows.push_back({{problem.rows[i].begin(), problem.rows[i].end()}, problem.row_lower[i], problem.row_upper[i]});
  for (const QuadraticRow& row : model.extensions().quadratic_rows)
    rows.push_back({row.terms, row.lower, row.upper, row.products});
  for (const IndicatorRow& row : model.extensions().indicators)
    rows.push_back({row.terms, row.lower, row.upper, {}, {row.variable, row.value ? 1.0 : 0.0}});
  return rows;
}

std::vector<ConeFact> cones_of(const Model& model) {
  const Problem& problem = model.problem();
  const Extensions& extensions = model.extensions();
  std::vector<ConeFact> cones;
  cones.reserve(problem.num_cones());
  for (const auto& [kind, start, size] : problem.cones)
    cones.push_back({kind, forms_of(problem.cone_rows, problem.cone_offset, start, size)});
  for (const NormCone& cone : extensions.norms) cones.push_back({ConeKind::p_norm, forms_of(cone), {cone.p}});
  for (const PowerCone& cone : extensions.power_cones) cones.push_back({ConeKind::power, forms_of(cone), cone.weights});
  for (const IndicatorCone& cone : extensions.indicator_cones) {
    const Guard guard{cone.variable, cone.value ? 1.0 : 0.0};
    cones.push_back({cone.p == 2.0 ? cone.kind : ConeKind::p_norm, forms_of(cone), {cone.p}, guard});
  }
  return cones;
}

Facts facts_of(const Model& model, bool is_relaxed) {
  const Problem& problem = model.problem();
  Facts facts;
  for (int j = 0; j < problem.num_columns(); ++j)
    facts.add_column(problem.lower[j], problem.upper[j], problem.integer[j] && !is_relaxed);
  for (RowFact& row : rows_of(model)) facts.add(std::move(row), 0);
  for (ConeFact& cone : cones_of(model)) facts.add(std::move(cone), 0);

  RowFact objective{{}, -problem.cost_offset, -problem.cost_offset, model.extensions().objective_products};
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.cost[j] != 0.0) objective.terms.push_back({j, problem.cost[j]});
  }
  objective.terms.push_back({facts.add_column(-infinity, infinity, false), -1.0});
  facts.add(std::move(objective), 0);

  for (const auto& [j, on] : model.extensions().semicontinuous) {
    const int is_on = facts.add_column(0.0, 1.0, !is_relaxed);
    facts.add(guarded_range(j, 0.0, 0.0, {is_on, 0.0}), 0);
    facts.add(guarded_range(j, on.lower, on.upper, {is_on, 1.0}), 0);
  }
  for (const OrderedSet& set : model.extensions().sets) state_set(set, is_relaxed, facts);
  return facts;
}

}  // namespace conecut::verify
