#include "certify/preparation/formulation.hpp"

#include <algorithm>

#include "certify/ledger/rays.hpp"

namespace conecut::certify {

double Constraint::in_equation(const Ledger& ledger, int column) const {
  if (equation == Ledger::none) return 0.0;
  const std::vector<Entry>& exact = ledger.row(equation).terms;
  const auto found = std::ranges::find(exact, column, &Entry::index);
  return found == exact.end() ? 0.0 : found->value;
}

void WorkingCone::add_ray(const Ledger& ledger, Ray ray, Reason& reason) const {
  if (!equations.empty()) {
    for_each_weight(ledger.cone(id), ray, [&](int i, const Precise& weight) {
      if (equations[i] != Ledger::none) reason.rows.push_back({equations[i], -weight.value()});
    });
  }
  reason.rays.push_back({id, std::move(ray)});
}

Affine WorkingCone::form_of(const Ledger& ledger, const Ray& ray) const {
  Affine form;
  for_each_weight(ledger.cone(id), ray, [&](int i, const Precise& weight) { form.add(weight.value(), entries[i]); });
  normalize(form.terms);
  return form;
}

std::vector<Ray> WorkingCone::first_rays(const Ledger& ledger) const {
  constexpr std::size_t most_terms = 100'000;
  std::vector<Ray> rays = certify::first_rays(ledger.cone(id), ranges(ledger));
  if (entries[0].terms.size() > 10 && entries[0].terms.size() * rays.size() > most_terms)
    std::erase_if(rays, [](const Ray& ray) { return ray.size() > 1; });
  return rays;
}

std::vector<Interval> WorkingCone::ranges(const Ledger& ledger) const {
  std::vector<Interval> all(entries.size());
  std::ranges::transform(entries, all.begin(), [&ledger](const Affine& entry) { return ledger.range(entry); });
  return all;
}

Formulation::Formulation(Ledger& facts) : ledger(facts) {
  for (int j = 0; j < ledger.objective(); ++j)
    needs_bound.push_back({std::isfinite(ledger.range(j).lower), std::isfinite(ledger.range(j).upper)});
  for (int id = 0; id < ledger.num_rows(); ++id) add_row(id);
  for (int id = 0; id < ledger.num_cones(); ++id) cones.push_back({id, ledger.cone(id).entries});
}

Interval Formulation::needed_range(int column) const {
  const auto [lower, upper] = ledger.root_range(column);
  if (lower == upper) return {lower, upper};
  if (column >= std::ssize(needs_bound)) return {};
  return {needs_bound[column][0] ? lower : -infinity, needs_bound[column][1] ? upper : infinity};
}

void Formulation::rely_on_bound(int column, Side side) {
  needs_bound.resize(ledger.num_columns());
  needs_bound[column][side == Side::upper] = true;
}

void Formulation::add_row(int id) {
  if (id == Ledger::none) return;
  if (ledger.row(id).guard.exists()) return guarded_rows.push_back(id);
  if (!ledger.row(id).products.empty()) return quadratic_rows.push_back(id);
  rows.push_back(Constraint::of_row(ledger, id));
}

WorkingCone Formulation::working(int cone_id) const {
  WorkingCone cone{cone_id, ledger.cone(cone_id).entries};
  for (Affine& entry : cone.entries) {
    Reason unused;
    entry = ledger.reduce(entry, unused);
  }
  return cone;
}

Constraint Formulation::restated(const Constraint& row) const {
  const auto is_live = [this](Entry term) {
    return ledger.definition_of(term.index) == Ledger::none && !ledger.is_fixed(term.index);
  };
  if (std::ranges::all_of(row.terms, is_live)) return row;
  Constraint result{{}, -infinity, infinity, {}, {}, row.equation};
  for (const double sign : {-1.0, 1.0}) {
    if (!row.has_side(sign)) continue;
    const int id = ledger.derive_on_demand({.rows = {row.term(sign)}}, Ledger::Assuming::nothing);
    if (id == Ledger::none) {  // the search's own reasons may still cancel what this one cannot
      Reason unused;
      const Affine form = ledger.reduce({row.terms}, unused);
      return {form.terms,  row.lower - form.constant, row.upper - form.constant, row.lower_row, row.upper_row,
              row.equation};
    }
    result.terms = Affine{ledger.row(id).terms}.times(sign).terms;
    (sign > 0.0 ? result.lower : result.upper) = sign * ledger.row(id).lower;
    (sign > 0.0 ? result.lower_row : result.upper_row) = {id, 1.0};
  }
  if (row.lower == row.upper) result.lower = result.upper = 0.5 * (result.lower + result.upper);
  return result;
}

}  // namespace conecut::certify
