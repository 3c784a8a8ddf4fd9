#include "certify/preparation/propagator.hpp"

#include <algorithm>

#include "certify/ledger/rays.hpp"
#include "model/interval.hpp"

namespace conecut::certify {

void Propagator::add(Inequality inequality) {
  const int index = static_cast<int>(inequalities_.size());
  by_column_.resize(ledger_.num_columns());
  for (const Entry& term : inequality.form.terms) by_column_[term.index].push_back(index);
  if (inequality.guard.exists()) by_column_[inequality.guard.column].push_back(index);
  inequalities_.push_back(std::move(inequality));
  due_.push_back(index);
}

void Propagator::add(const Constraint& row, Guard guard) {
  for (const double sign : {1.0, -1.0}) {
    if (row.has_side(sign)) add({row.slack(sign), {.rows = {row.term(sign)}}, guard});
  }
}

void Propagator::add_guarded_rows(const Formulation& formulation) {
  for (const int id : formulation.guarded_rows) add(Constraint::of_row(ledger_, id), ledger_.row(id).guard);
}

void Propagator::add_first_rays(const WorkingCone& cone) {
  const ConeFact& fact = ledger_.cone(cone.id);
  for (Ray& ray : cone.first_rays(ledger_)) {
    Inequality inequality{cone.form_of(ledger_, ray), {}, fact.guard};
    cone.add_ray(ledger_, std::move(ray), inequality.reason);
    add(std::move(inequality));
  }
}

bool Propagator::is_worthwhile(BoundChange bound) const {
  const Interval range = ledger_.range(bound.column);
  const double sign = bound.side == Side::upper ? 1.0 : -1.0, old = end_of(range, sign);
  if (std::isinf(bound.value) || std::isinf(old)) return std::abs(bound.value) < 1e30;
  const double gain = sign * (old - bound.value), width = range.upper - range.lower;
  if (ledger_.is_integer(bound.column))
    return gain > 1e-9 && (width < 100.0 || gain > 0.01 * std::min(width, 1.0 + std::abs(old)));
  if (bound.value == end_of(range, -sign)) return gain > 0.0;
  return gain > least_share_ * std::min(width, 1.0 + std::abs(old)) && gain > 1e-7 * (1.0 + std::abs(old));
}

/// In plain doubles, which spares the ledger most visits.
bool Propagator::promises(const Affine& form) const {
  const Extreme least = least_value(form.terms, -1.0, [this](int j) { return ledger_.range(j); });
  const double slack = form.constant - least.finite_part;
  if (least.infinite_terms > 1) return false;
  if (least.infinite_terms == 0 && slack < 0.0) return true;
  return std::ranges::any_of(form.terms, [&](Entry term) {
    const Interval range = ledger_.range(term.index);
    if (std::abs(term.value) * (range.upper - range.lower) <= slack) return false;
    const double value = implied_bound(least, slack, -term.value, end_of(range, term.value));
    return is_worthwhile({term.index, term.value < 0.0 ? Side::upper : Side::lower, value});
  });
}

void Propagator::wake() {
  for (const int j : ledger_.take_changes()) {
    if (j >= std::ssize(by_column_)) continue;
    for (const int index : by_column_[j]) {
      if (!std::exchange(inequalities_[index].is_due, true)) due_.push_back(index);
    }
  }
}

void Propagator::run() {
  const std::function<bool(BoundChange)> is_wanted = [this](BoundChange bound) { return is_worthwhile(bound); };
  wake();
  for (auto visits = 10 * std::ssize(inequalities_) + 100; !due_.empty(); due_.pop_front()) {
    Inequality& next = inequalities_[due_.front()];
    const bool is_visited = visits-- > 0 && !ledger_.is_closed() && ledger_.holds(next.guard);
    if (is_visited && promises(next.form) && ledger_.tighten(next.reason, is_wanted)) wake();
    next.is_due = false;
  }
}

// The rays depend on the ranges, so those of a later pass are better.
void propagate_all(const Formulation& formulation) {
  for (int pass = 0; pass < (formulation.cones.empty() ? 1 : 2); ++pass) {
    Propagator propagator(formulation.ledger, 0.1);
    for (const Constraint& row : formulation.rows) propagator.add(row);
    propagator.add_guarded_rows(formulation);
    if (pass == 0) propagator.run();
    for (const WorkingCone& cone : formulation.cones) propagator.add_first_rays(cone);
    propagator.run();
  }
}

}  // namespace conecut::certify
