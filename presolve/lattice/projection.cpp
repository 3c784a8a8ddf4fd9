// Gauss's elimination without fractions. The coefficients are exact, and the sides carry a bound on their error, which
// starts as the tolerance of the row. So what is derived holds for every point that the solver would accept.

#include "presolve/lattice/projection.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "cones/norm_view.hpp"

namespace conecut::presolve::lattice {
namespace {

constexpr double error_of_side = 1e-14;  // relative
constexpr std::int64_t work_per_term = 40;
// An elimination may take a few times the work of reading the problem, which limits its fill.
constexpr std::int64_t least_work = 4'000'000, passes_of_elimination = 4;

double finite_size(double side) { return std::isfinite(side) ? std::abs(side) : 0.0; }

bool is_equation(const Constraint& constraint) {
  return constraint.upper - constraint.lower <= error_of_side * finite_size(constraint.upper);
}

Integer coefficient_of(const Constraint& constraint, int column) {
  const auto found = std::ranges::lower_bound(constraint.terms, column, {}, &Term::index);
  return found != constraint.terms.end() && found->index == column ? found->value : 0;
}

/// Adds an equation to a constraint.
void add_equation(Constraint& target, const Constraint& equation) {
  std::vector<Term> both(target.terms.size() + equation.terms.size());
  std::ranges::merge(target.terms, equation.terms, both.begin(), {}, &Term::index, &Term::index);
  target.terms.clear();
  for (Term term : both) {
    if (!target.terms.empty() && target.terms.back().index == term.index) {
      term.value = add_product(term.value, 1, target.terms.back().value);
      target.terms.pop_back();
    }
    if (term.value != 0) target.terms.push_back(term);
  }
  target.lower += equation.lower;
  target.upper += equation.lower;
  target.error += equation.error;
}

class Projection {
 public:
  Projection(const Problem& problem, double tolerance, Budget& budget)
      : problem_(problem), tolerance_(tolerance), budget_(budget), holders_(problem.num_columns()) {
    for (int i = 0; i < problem.num_rows(); ++i) {
      add(problem.rows[i], {.terms = {}, .lower = problem.row_lower[i], .upper = problem.row_upper[i]});
    }
    for (const Cone& cone : problem.cones) {
      const ConeShape shape(problem, cone);
      for (int k = 0, i = cone.start; k < cone.size; ++k, ++i) {
        const bool is_head = as_norm(cone.kind) && k < norm_of(cone.kind).heads;
        add(problem.cone_rows[i], {.terms = {},
                                   .lower = is_head ? -problem.cone_offset[i] : -infinity,
                                   .is_held_below = !is_head && shape.locks(k, -1.0),
                                   .is_held_above = shape.locks(k, 1.0)});
      }
    }
    std::vector<Entry> costs;
    for (int j = 0; j < problem.num_columns(); ++j) {
      if (problem.cost[j] != 0.0) costs.push_back({j, problem.cost[j]});
    }
    add(costs, {.terms = {}, .is_held_above = true});
    merge_equal_forms(constraints_);
    for (int i = 0; i < std::ssize(constraints_); ++i) list_columns(constraints_[i], i);
  }

  /// Each equation removes one of the columns that `may_go` from all other constraints, short equations first.
  void eliminate(const auto& may_go) {
    std::vector<int> order(constraints_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [this](int i) { return constraints_[i].terms.size(); });
    const Allowance allowance(budget_, least_work + passes_of_elimination * budget_.spent());
    for (const int i : order) {
      if (!allowance.lasts()) return;
      if (!is_equation(constraints_[i])) continue;
      std::optional<Term> best;
      for (const Term& term : constraints_[i].terms) {
        if (may_go(term) && (!best || holders_[term.index].size() < holders_[best->index].size())) best = term;
      }
      if (best) pivot_on(i, *best);
    }
  }

  std::vector<Constraint> holding(const std::vector<bool>& wide) && {
    std::erase_if(constraints_, [&wide](const Constraint& constraint) {
      return !(constraint.is_limited_below() || constraint.is_limited_above()) ||
             std::ranges::none_of(constraint.terms, [&wide](const Term& term) { return wide[term.index]; });
    });
    merge_equal_forms(constraints_);
    return std::move(constraints_);
  }

 private:
  void add(std::span<const Entry> entries, Constraint constraint) {
    charge(budget_, work_per_term * std::ssize(entries));
    std::vector<Entry> movable;
    double shift = 0.0, largest = 0.0, size = std::max(finite_size(constraint.lower), finite_size(constraint.upper));
    for (const auto& [j, value] : entries) {
      largest = std::max(largest, std::abs(value));
      if (problem_.lower[j] == problem_.upper[j]) {
        shift += value * problem_.lower[j];
        size += std::abs(value * problem_.lower[j]);
      } else {
        movable.push_back({j, value});
      }
    }
    std::optional<IntegerForm> form = integer_form(movable);
    if (!form || movable.empty()) return;
    constraint.terms = std::move(form->terms);
    constraint.lower = (constraint.lower - shift) * form->scale;
    constraint.upper = (constraint.upper - shift) * form->scale;
    constraint.error = (tolerance_ * std::min(1.0, largest) + error_of_side * size) * form->scale;
    constraint.unit = form->scale;
    constraint.make_primitive();
    constraints_.push_back(std::move(constraint));
  }

  void list_columns(const Constraint& source, int holder) {
    for (const Term& term : source.terms) holders_[term.index].push_back(holder);
  }

  /// The equation's place goes to the bounds of the column, which lose it like any other constraint.
  void pivot_on(int i, Term pivot) {
    const double lower = problem_.lower[pivot.index], upper = problem_.upper[pivot.index];
    const double error = tolerance_ + error_of_side * std::max(finite_size(lower), finite_size(upper));
    const Constraint equation = std::exchange(constraints_[i], {{{pivot.index, 1}}, lower, upper, error});
    for (const int holder : std::exchange(holders_[pivot.index], {})) {
      Constraint& target = constraints_[holder];
      const Integer coefficient = coefficient_of(target, pivot.index);
      if (coefficient == 0) continue;
      charge(budget_, work_per_term * (std::ssize(target.terms) + std::ssize(equation.terms)));
      const Integer common = gcd(coefficient, pivot.value);
      try {
        Constraint multiple = equation;
        multiple.scale(-coefficient / common, 1);
        target.scale(pivot.value / common, 1);
        add_equation(target, multiple);
        target.make_primitive();
        list_columns(equation, holder);
      } catch (const TooLarge&) {
        target = {};  // to forget a constraint is safe
      }
    }
  }

  const Problem& problem_;
  double tolerance_;
  Budget& budget_;
  std::vector<Constraint> constraints_;
  std::vector<std::vector<int>> holders_;  // by column: the constraints that may have it
};

}  // namespace

void Constraint::scale(Integer numerator, Integer denominator) {
  for (Term& term : terms) term.value = add_product(0, term.value / denominator, numerator);
  const double factor = static_cast<double>(numerator) / static_cast<double>(denominator);
  lower *= factor;
  upper *= factor;
  error *= std::abs(factor);
  unit *= std::abs(factor);
  if (factor > 0.0) return;
  std::swap(lower, upper);
  std::swap(is_held_below, is_held_above);
}

void Constraint::make_primitive() {
  Integer common = 0;
  for (const Term& term : terms) common = common == 1 ? 1 : gcd(term.value, common);
  if (!terms.empty()) scale(terms.front().value < 0 ? -1 : 1, common);
}

void Constraint::merge(const Constraint& other) {
  if (other.lower > lower || other.upper < upper) error = std::max(error, other.error);
  lower = std::max(lower, other.lower);
  upper = std::min(upper, other.upper);
  is_held_below = is_held_below || other.is_held_below;
  is_held_above = is_held_above || other.is_held_above;
  unit = std::min(unit, other.unit);
}

void merge_equal_forms(std::vector<Constraint>& constraints) {
  std::ranges::stable_sort(constraints, [](const Constraint& a, const Constraint& b) {
    return std::lexicographical_compare(a.terms.begin(), a.terms.end(), b.terms.begin(), b.terms.end());
  });
  std::vector<Constraint> merged;
  for (Constraint& constraint : constraints) {
    if (!merged.empty() && merged.back().terms == constraint.terms) {
      merged.back().merge(constraint);
    } else {
      merged.push_back(std::move(constraint));
    }
  }
  constraints = std::move(merged);
}

std::vector<Constraint> project(const Problem& problem, const std::vector<bool>& wide, bool uses_unit_pivots,
                                double tolerance, Budget& budget) {
  Projection projection(problem, tolerance, budget);
  projection.eliminate([&problem](const Term& term) { return !problem.integer[term.index]; });
  if (uses_unit_pivots) {
    projection.eliminate([&wide](const Term& term) { return wide[term.index] && magnitude(term.value) == 1; });
  }
  return std::move(projection).holding(wide);
}

}  // namespace conecut::presolve::lattice
