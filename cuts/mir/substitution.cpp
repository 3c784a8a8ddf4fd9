#include "cuts/mir/substitution.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::cuts {
namespace {

constexpr double largest_shift = 1e8;  // of the right-hand side by one bound; its rounding error must stay harmless

/// 1 if the distance grows with the quantity, and otherwise -1.
double direction_of(Anchor anchor) { return anchor == Anchor::lower || anchor == Anchor::variable_lower ? 1.0 : -1.0; }

}  // namespace

Anchor Substitution::nearest_anchor(int quantity, double coefficient) const {
  const Quantity& q = snapshot_[quantity];
  const bool is_column = quantity < snapshot_.num_columns();
  const double to_variable_lower = is_column ? snapshot_.variable_lower(quantity).distance : infinity;
  const double to_variable_upper = is_column ? snapshot_.variable_upper(quantity).distance : infinity;
  const double below = std::min(q.value - q.lower, to_variable_lower);
  const double above = std::min(q.upper - q.value, to_variable_upper);
  if (q.lower == q.upper || std::min(below, above) == infinity) return Anchor::lower;

  const bool from_below = std::abs(below - above) <= point_tolerance ? coefficient > 0.0 : below < above;
  const bool is_dropped = from_below == (coefficient > 0.0);
  const double margin = is_dropped ? point_tolerance : -point_tolerance;
  if (from_below) return to_variable_lower < q.value - q.lower + margin ? Anchor::variable_lower : Anchor::lower;
  return to_variable_upper < q.upper - q.value + margin ? Anchor::variable_upper : Anchor::upper;
}

VariableBound Substitution::bound_at(int quantity, Anchor anchor) const {
  if (anchor == Anchor::variable_lower) return snapshot_.variable_lower(quantity);
  if (anchor == Anchor::variable_upper) return snapshot_.variable_upper(quantity);
  const Quantity& q = snapshot_[quantity];
  if (anchor == Anchor::lower) return {.constant = q.lower, .distance = q.value - q.lower};
  return {.constant = q.upper, .distance = q.upper - q.value};
}

void Substitution::begin(MixedRow& row) {
  row.integers.clear();
  row.continuous.clear();
  sum_.reset(snapshot_.num_quantities());
  rhs_ = CompensatedSum();
}

bool Substitution::add_continuous(int quantity, double a, Anchor anchor, MixedRow& row) {
  const VariableBound bound = bound_at(quantity, anchor);
  if (bound.distance == infinity || std::abs(a * bound.constant) > largest_shift) return false;
  rhs_.add(-a * bound.constant);
  if (bound.column >= 0) sum_.add(bound.column, a * bound.slope);
  const double range = bound.column >= 0 ? infinity : snapshot_[quantity].upper - snapshot_[quantity].lower;
  const double coefficient = a * direction_of(anchor);
  if (coefficient < 0.0 && range > 0.0) {
    row.continuous.push_back({quantity, anchor, coefficient, std::max(bound.distance, 0.0), range});
  }
  return true;
}

bool Substitution::add_integers(MixedRow& row) {
  sum_.collect(integers_);
  for (const auto& [quantity, a] : integers_) {
    const Quantity& q = snapshot_[quantity];
    const bool from_below = q.value - q.lower <= q.upper - q.value;
    const double bound = from_below ? q.lower : q.upper;
    if (std::abs(a * bound) > largest_shift) return false;
    rhs_.add(-a * bound);
    if (q.lower == q.upper) continue;
    // A range that is too long to complement by is as good as none.
    const double range = std::abs(a) * (q.upper - q.lower) > largest_shift ? infinity : q.upper - q.lower;
    row.integers.push_back({quantity, from_below ? Anchor::lower : Anchor::upper, from_below ? a : -a,
                            std::max(q.distance_to_bounds(), 0.0), range});
  }
  row.rhs = rhs_.value();
  return true;
}

int Substitution::undo(const MixedRow& row, Inequality& cut) {
  sum_.reset(snapshot_.num_quantities());
  CompensatedSum rhs(row.rhs);
  int visited = row.size();
  for (const auto* terms : {&row.integers, &row.continuous}) {
    for (const Term& term : *terms) {
      if (term.coefficient == 0.0) continue;
      const double a = term.coefficient * direction_of(term.anchor);
      const VariableBound bound = bound_at(term.quantity, term.anchor);
      rhs.add(a * bound.constant);
      if (bound.column >= 0) sum_.add(bound.column, -a * bound.slope);
      if (term.quantity < snapshot_.num_columns()) {
        sum_.add(term.quantity, a);
      } else {
        const auto row_terms = snapshot_.terms(term.quantity - snapshot_.num_columns());
        sum_.add(row_terms, a);
        visited += static_cast<int>(row_terms.size());
      }
    }
  }
  sum_.collect(cut.terms);
  cut.rhs = rhs.value();
  return visited;
}

}  // namespace conecut::cuts
