// Weak duality: at a feasible point the objective is at least  constant + r'x,  and each term r_j x_j is least at one
// side of the box. Floating-point multipliers leave small r_j on columns whose side is missing, or so far away that it
// means "none". These are the residuals. Each would spoil the whole bound, so it is charged at the reach instead.

#include "proof/safe_bound.hpp"

#include <algorithm>
#include <cmath>

#include "model/assertion.hpp"
#include "model/check.hpp"

namespace conecut::proof {
namespace {

// Shares of the terms that were summed.
constexpr double roundoff = 2e-16;
constexpr double noise = 1e-13;  // after the solves that gave the multipliers
constexpr double least_cost_share = 1e-10;
constexpr double answering_share = 0.01, unanswered_share = 0.5;

/// A loss below this share of the bound is not worth an assumption, or a second pass over the rows.
constexpr double negligible_loss = 1e-9;
/// No assumption is made that would cost more than this share of the bound.
constexpr double largest_charge = 1e-3;
/// Ordinary rounding is left in, so that an exact bound stays exact.
constexpr double ordinary_rounding = 1e-12;
/// A column that its bounds already keep far from zero is in large units, where the usual reach is no way at all.
constexpr double reach_beyond_box = 1e4;
/// Noise costs next to nothing, so it is charged further out: the vertex of a flat face may lie far from the optimum.
constexpr double reach_of_noise = 10.0 * reach;
constexpr double largest_exact_integer = 0x1p53;

/// One pass over the columns.
struct Sums {
  double value = 0.0;      // of the terms with a side within reach
  double magnitude = 0.0;  // of the same
  double extent = 0.0;     // of all columns
  // Of the residuals.
  double largest = 0.0;
  double at_sides = 0.0;
  double at_solution = 0.0;
  double at_reach = 0.0;
};

/// A column is taken to stay within  factor * max(floor, |x|),  or  beyond_box  times its box's distance from zero.
struct Reach {
  double at(double size, double lower, double upper) const {
    const double by_size = factor * (size > floor ? size : floor);
    const double by_box = beyond_box * (lower > -upper ? lower : -upper);
    return by_box > by_size ? by_box : by_size;
  }

  double factor;
  double floor;
  double beyond_box;
};

Sums sum_columns(std::span<const double> reduced_costs, Box box, std::span<const double> solution, Reach farthest) {
  const double *const r = reduced_costs.data(), *const lower = box.lower.data(), *const upper = box.upper.data();
  double value = 0.0, magnitude = 0.0, extent = 0.0, largest = 0.0, at_sides = 0.0, at_solution = 0.0, at_reach = 0.0;
  const bool has_solution = !solution.empty();
#pragma omp simd reduction(+ : value, magnitude, extent, at_sides, at_solution, at_reach) reduction(max : largest)
  for (std::size_t j = 0; j < reduced_costs.size(); ++j) {
    const double x = has_solution ? std::abs(solution[j]) : 0.0;
    const double low = lower[j], high = upper[j], size = std::abs(r[j]), way = farthest.at(x, low, high);
    const double side = r[j] > 0.0 ? low : r[j] < 0.0 ? -high : 0.0;
    const double near = side < -way ? 0.0 : side, residual = side < -way ? size : 0.0;
    value += size * near;
    magnitude += size * std::abs(near);
    extent += x + std::abs(near);
    largest = residual > largest ? residual : largest;
    at_sides += size * (side - near);
    at_solution -= residual * x;
    at_reach -= residual * way;
  }
  return {value, magnitude, extent, largest, at_sides, at_solution, at_reach};
}

class Evaluation {
 public:
  Evaluation(Lagrangian& lagrangian, Box box, std::span<const double> solution, Reach farthest)
      : lagrangian_(lagrangian),
        box_(box),
        solution_(solution),
        columns_(lagrangian.reduced_costs().size()),
        farthest_(farthest),
        sums_(sum_columns(lagrangian.reduced_costs(), box, solution, farthest)) {}

  const Sums& sums() const { return sums_; }
  /// Without the residuals.
  double value() const { return lagrangian_.constant() + sums_.value; }
  double magnitude() const { return lagrangian_.magnitude() + sums_.magnitude; }
  /// Of the value, whichever way the constant of the objective moves it.
  double size() const { return std::min(std::abs(value()), std::abs(value() - lagrangian_.offset())); }
  double least_cost() const { return lagrangian_.least_cost(); }
  bool residuals_are_noise() const { return sums_.largest <= noise * lagrangian_.largest_term(); }

  /// Looks at each column only if a rough estimate is above `harmless`.
  double rounding_error(double harmless) {
    double error = roundoff * magnitude();
    if (roundoff * lagrangian_.largest_term() * sums_.extent <= harmless) return error;
    for (std::size_t j = 0; j < columns_; ++j) {
      const double side = side_of(j);
      error += roundoff * terms().all[j] * (side > reach_of(j) ? size_of(j) : std::abs(side));
    }
    return error;
  }

  /// A residual is an error if it is small beside the terms of its column. Where those all fade, it must be small
  /// beside the least significant term of any column that can go far, since rows may pass that term on to this one.
  bool residuals_are_errors(double largest_error) {
    if (residuals_are_noise() && sums_.largest <= least_cost_share * lagrangian_.least_cost()) return true;
    const double least = least_significant_term();
    for (std::size_t j = 0; j < columns_; ++j) {
      if (residual(j) > largest_error * std::max(terms().all[j], least)) return false;
      // The engine has not yet seen a cost that is smaller than its error.
      const bool hides_cost = lagrangian_.cost()[j] != 0.0 && residual(j) > answering_share * terms().significant[j];
      if (hides_cost && residual(j) > noise * terms().all[j]) return false;
    }
    return true;
  }

  /// Whether some column could mend a row that matters, however far it would have to go, and nothing holds it back.
  bool leaves_a_way_out() {
    for (std::size_t j = 0; j < columns_; ++j) {
      if (terms().significant[j] > 0.0 && residual(j) > unanswered_share * terms().all[j]) return true;
    }
    return false;
  }

  /// The residuals at the reach, but for those that are noise in their own column.
  double charge_beyond_noise() {
    double charge = 0.0;
    for (std::size_t j = 0; j < columns_; ++j) {
      charge += residual(j) * (residual(j) > noise * terms().all[j] ? reach_of(j) : size_of(j));
    }
    return charge;
  }

 private:
  bool can_go_far(std::size_t j) const { return std::max(-box_.lower[j], box_.upper[j]) > reach_of(j); }

  /// Of the columns that can go far. A small multiplier that answers such a term passes it on, in other units.
  double least_significant_term() {
    const std::vector<double>& significant = terms().significant;
    double least = std::max(lagrangian_.largest_term(), lagrangian_.least_cost());
    for (std::size_t j = 0; j < columns_; ++j) {
      if (significant[j] > 0.0 && can_go_far(j)) least = std::min(least, significant[j]);
    }
    for (const Lagrangian::Part& part : lagrangian_.parts()) {
      bool answers = false;
      double passed_on = least;
      for (const auto& [j, value] : part.terms) {
        const double term = std::abs(part.multiplier * value);
        if (significant[j] == 0.0 && term < passed_on && can_go_far(j)) passed_on = term;
        answers = answers || (significant[j] > 0.0 && term > answering_share * significant[j] && can_go_far(j));
      }
      if (answers) least = passed_on;
    }
    return least;
  }

  double residual(std::size_t j) const {
    return side_of(j) > reach_of(j) ? std::abs(lagrangian_.reduced_costs()[j]) : 0.0;
  }
  /// How far the column can go where its term falls.
  double side_of(std::size_t j) const { return lagrangian_.reduced_costs()[j] > 0.0 ? -box_.lower[j] : box_.upper[j]; }
  double reach_of(std::size_t j) const { return farthest_.at(size_of(j), box_.lower[j], box_.upper[j]); }
  double size_of(std::size_t j) const { return solution_.empty() ? 0.0 : std::abs(solution_[j]); }
  const Lagrangian::TermSizes& terms() { return lagrangian_.term_sizes(); }

  Lagrangian& lagrangian_;
  Box box_;
  std::span<const double> solution_;
  std::size_t columns_;
  Reach farthest_;
  Sums sums_;
};

struct Verdict {
  double value = -infinity;
  bool assumes_reach = false;
};

Verdict bound_from(Evaluation evaluation, bool may_assume, double largest_error) {
  const Sums& sums = evaluation.sums();
  const double size = 1.0 + std::abs(evaluation.value());
  const double error = evaluation.rounding_error(negligible_loss * size);
  const double value = evaluation.value() - (error > ordinary_rounding * size ? error : 0.0);
  const bool sides_will_do = -sums.at_sides <= negligible_loss * std::abs(value);
  const bool is_noise = evaluation.residuals_are_noise();
  const double charge = is_noise ? -reach_of_noise * sums.at_solution : -sums.at_reach;
  // Along a curve without end, the multipliers fade as the columns grow, and their products do not.
  const bool is_small = charge <= largest_charge * (evaluation.size() + std::max(1.0, evaluation.least_cost()));
  if (sides_will_do || !may_assume || !is_small || !evaluation.residuals_are_errors(largest_error))
    return {value + sums.at_sides};
  return {value - charge, !is_noise || charge > negligible_loss * size};
}

Verdict infeasibility_from(Evaluation evaluation) {
  const Sums& sums = evaluation.sums();
  double excess = evaluation.value() - data_rounding * evaluation.magnitude();
  if (!(excess > 0.0)) return {};
  excess -= 2.0 * evaluation.rounding_error(1e-3 * excess);
  if (excess + sums.at_sides > 0.0) return {infinity};
  if (evaluation.leaves_a_way_out()) return {};
  if (excess + sums.at_reach > 0.0 || excess > evaluation.charge_beyond_noise()) {
    return {infinity, !evaluation.residuals_are_noise()};
  }
  return {};
}

}  // namespace

ProvedBound safe_bound(Lagrangian& lagrangian, Box box, std::span<const double> solution, double largest_error) {
  const std::size_t columns = lagrangian.reduced_costs().size();
  CONECUT_ASSERT(box.lower.size() >= columns && box.upper.size() >= columns);
  CONECUT_ASSERT(solution.empty() || solution.size() == columns);
  const Verdict verdict =
      lagrangian.has_objective()
          ? bound_from({lagrangian, box, solution, {reach, 1.0, 1.0}}, !solution.empty(), largest_error)
          : infeasibility_from({lagrangian, box, solution, {reach, reach_without_solution / reach, reach_beyond_box}});
  const bool has_overflowed = lagrangian.has_objective() && verdict.value == infinity;
  return std::isnan(verdict.value) || has_overflowed ? ProvedBound()
                                                     : ProvedBound(verdict.value, verdict.assumes_reach);
}

bool refutes(std::span<const Entry> terms, double sign, double limit, Box box) {
  double least = 0.0, magnitude = 0.0, inexact = 0.0;
  for (const auto& [j, coefficient] : terms) {
    const double a = sign * coefficient, term = a * (a > 0.0 ? box.lower[j] : box.upper[j]);
    least += term;
    magnitude += std::abs(term);
    if (term != std::rint(term)) inexact += std::abs(term);
  }
  const bool is_exact = inexact == 0.0 && magnitude < largest_exact_integer;
  return least - limit > data_rounding * inexact + (is_exact ? 0.0 : 4.0 * roundoff * magnitude);
}

}  // namespace conecut::proof
