#include "certify/ledger/facts.hpp"

namespace conecut::certify {
namespace {

std::vector<Affine> entries_of(const auto& cone) {
  std::vector<Affine> entries;
  entries.reserve(cone.rows.size());
  for (int i = 0; i < cone.rows.size(); ++i)
    entries.push_back({{cone.rows[i].begin(), cone.rows[i].end()}, cone.offset[i]});
  return entries;
}

Guard guard_of(const auto& indicator) { return {indicator.variable, indicator.value ? 1.0 : 0.0}; }

void state_cones(const Model& model, std::vector<ConeFact>& cones) {
  const Extensions& more = model.extensions();
  for (const auto& [kind, start, size] : model.problem().cones) {
    ConeFact& cone = cones.emplace_back(ConeFact{kind, {}});
    for (int i = start; i < start + size; ++i) cone.entries.push_back(Affine::of_cone_row(model.problem(), i));
  }
  for (const NormCone& cone : more.norms) cones.push_back({ConeKind::p_norm, entries_of(cone), {cone.p}});
  for (const PowerCone& cone : more.power_cones) cones.push_back({ConeKind::power, entries_of(cone), cone.weights});
  for (const IndicatorCone& cone : more.indicator_cones)
    cones.push_back({cone.p == 2.0 ? cone.kind : ConeKind::p_norm, entries_of(cone), {cone.p}, guard_of(cone)});
}

}  // namespace

int Statement::add_column(Interval range, bool is_integer) {
  lower.push_back(range.lower);
  upper.push_back(range.upper);
  integer.push_back(is_integer);
  return static_cast<int>(lower.size()) - 1;
}

Statement::Statement(const Model& model, bool is_relaxed) {
  const Problem& problem = model.problem();
  const Extensions& more = model.extensions();
  RowFact value{{}, -problem.cost_offset, -problem.cost_offset, more.objective_products};
  for (int j = 0; j < problem.num_columns(); ++j) {
    add_column({problem.lower[j], problem.upper[j]}, problem.integer[j] && !is_relaxed);
    if (problem.cost[j] != 0.0) value.terms.push_back({j, problem.cost[j]});
  }
  objective = add_column({}, false);
  value.terms.push_back({objective, -1.0});

  for (int i = 0; i < problem.num_rows(); ++i)
    rows.push_back({{problem.rows[i].begin(), problem.rows[i].end()}, problem.row_lower[i], problem.row_upper[i]});
  for (const QuadraticRow& row : more.quadratic_rows) rows.push_back({row.terms, row.lower, row.upper, row.products});
  for (const IndicatorRow& row : more.indicators) rows.push_back({row.terms, row.lower, row.upper, {}, guard_of(row)});
  rows.push_back(std::move(value));
  state_cones(model, cones);

  const auto add_switch = [&](int zero_if_off, int bounded_if_on, Interval range) {
    const int binary = add_column({0.0, 1.0}, !is_relaxed);
    rows.push_back({{{zero_if_off, 1.0}}, 0.0, 0.0, {}, {binary, 0.0}});
    rows.push_back({{{bounded_if_on, 1.0}}, range.lower, range.upper, {}, {binary, 1.0}});
    return binary;
  };
  for (const auto& [j, on] : more.semicontinuous) add_switch(j, j, on);
  for (const OrderedSet& set : more.sets) {
    for (int k = 0; k + set.type < std::ssize(set.variables); ++k) {
      const int started = add_switch(set.variables[k], set.variables[k + set.type], {0.0, 0.0});
      if (k > 0) rows.push_back({{{started - 1, -1.0}, {started, 1.0}}, 0.0, infinity});
    }
  }
}

}  // namespace conecut::certify
