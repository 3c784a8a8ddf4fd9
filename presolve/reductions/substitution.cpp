// One operation covers copies, slacks and defined variables. A row a x + b'y = s defines x = (s - b'y) / a, which
// replaces x everywhere, and the row stays on only to carry the bounds of x. For a copy it is then a singleton and
// becomes bounds; for a slack it is a range; for a free column it is redundant.

#include <algorithm>
#include <cmath>
#include <optional>

#include "presolve/reductions/reductions.hpp"
#include "presolve/working/activity.hpp"

namespace conecut::presolve {
namespace {

/// A longer definition is moved only to where the column stands alone: merging long rows fills the factor.
constexpr int longest_merged_row = 16;

/// The longest definition that may enter a cone, as a multiple of the cone's size.
constexpr std::size_t max_length_per_entry = 4;

/// The limit on the ratio to the pivot of terms that carry no error, such as rounded integers. It keeps big-M values
/// where they are.
constexpr double max_exact_ratio = 1e4;
constexpr double max_cost_ratio = 1e6;

bool is_free(Interval bounds) { return std::isinf(bounds.lower) && std::isinf(bounds.upper); }

/// A row at one of its sides, as the definition of one of its columns.
class Definition {
 public:
  Definition(const WorkingProblem& working, int i, double side)
      : working_(working), row_(i), right_(cancelling_sum(side, -working.row(i).offset, roundoff)) {}

  /// The change in the count of nonzeros, or nothing if the column may not be eliminated or does not beat the best.
  /// The two columns of a copy get negative ranks instead.
  std::optional<int> fill_if_allowed(Entry pivot, int fill_to_beat) {
    const auto others = std::ssize(working_.row_entries(row_)) - 1;
    const auto uses = std::ssize(working_.column_entries(pivot.index)) - 1;
    // Renaming a copy never fills, and the shorter column is the cheaper one to rename.
    if (others == 1) {
      const int rank = -1 - static_cast<int>(working_.num_rows() - uses);
      return rank < fill_to_beat && keeps_integrality(pivot) && is_stable(pivot) ? std::optional(rank) : std::nullopt;
    }
    const auto fill_if_free = uses * others - uses - others - 1;
    if (fill_if_free >= fill_to_beat || working_.column(pivot.index).integer) return std::nullopt;
    if (!is_stable(pivot) || (others > longest_merged_row && !fits_elsewhere(pivot.index))) return std::nullopt;
    if (is_implied_free(pivot)) return static_cast<int>(fill_if_free);
    return uses == 0 && -1 < fill_to_beat ? std::optional(-1) : std::nullopt;
  }

  double right() const { return right_; }

 private:
  bool keeps_integrality(Entry pivot) const {
    if (!working_.column(pivot.index).integer) return true;
    return is_whole(right_ / pivot.value) && std::ranges::all_of(working_.row_entries(row_), [&](const Link& link) {
             return working_.column(link.index).integer && is_whole(link.value / pivot.value);
           });
  }

  /// The check judges a row relative to its largest term. Large terms that stand for a small value would loosen it.
  /// A slack enters no other row, and can harm only the objective. The name of an entry of a large norm has a unit
  /// of its own, and its error is one among many.
  bool is_stable(Entry pivot) {
    if (swamps_a_cost(pivot)) return false;
    if (names_an_entry(pivot.index)) return std::abs(pivot.value) >= least_pivots().slack;
    if (working_.column_entries(pivot.index).size() > 1) return std::abs(pivot.value) >= least_pivots().general;
    return working_.column(pivot.index).cost == 0.0 || std::abs(pivot.value) >= least_pivots().slack;
  }

  bool names_an_entry(int j) const {
    const std::span<const Link> uses = working_.column_entries(j);
    if (uses.size() != 2 || !is_free(bounds_beyond_cones(working_, j))) return false;
    const int other = uses[uses[0].index == row_ ? 1 : 0].index;
    const int cone = working_.row(other).cone;
    return cone >= 0 && working_.is_norm(cone) && std::ssize(working_.members(cone)) > longest_merged_row;
  }

  /// The pivot's cost moves to the other columns, and a far smaller one there would lose its digits.
  bool swamps_a_cost(Entry pivot) const {
    const double price = std::abs(working_.column(pivot.index).cost / pivot.value);
    return price > 0.0 && std::ranges::any_of(working_.row_entries(row_), [&](const Link& link) {
             const double cost = std::abs(working_.column(link.index).cost);
             return cost > 0.0 && price * std::abs(link.value) > max_cost_ratio * cost;
           });
  }

  struct LeastPivots {
    double general = 0.0;
    double slack = 0.0;
  };

  LeastPivots least_pivots() {
    if (least_pivots_.general > 0.0) return least_pivots_;
    double largest = std::abs(right_);
    double largest_inexact = 0.0;
    int continuous = 0;
    for (const Link& link : working_.row_entries(row_)) {
      largest = std::max(largest, std::abs(link.value));
      if (working_.column(link.index).integer) continue;
      largest_inexact = std::max(largest_inexact, std::abs(link.value));
      ++continuous;
    }
    if (continuous > 1) largest_inexact = std::max(largest_inexact, std::abs(right_));
    const double slack = largest / max_exact_ratio;
    least_pivots_ = {std::max(slack, largest_inexact / max_amplification), slack};
    return least_pivots_;
  }

  /// A long definition suits an entry of a large cone. In a small one it would make all entries of the cone dense.
  bool fits_elsewhere(int j) const {
    return std::ranges::all_of(working_.column_entries(j), [this](const Link& link) {
      if (link.index == row_) return true;
      const int cone = working_.row(link.index).cone;
      return working_.row_entries(link.index).size() == 1 &&
             (cone < 0 || working_.row_entries(row_).size() <= max_length_per_entry * working_.members(cone).size());
    });
  }

  bool is_implied_free(Entry pivot) const {
    const Interval bounds = bounds_beyond_cones(working_, pivot.index);
    if (is_free(bounds)) return true;
    if (std::ssize(working_.row_entries(row_)) > longest_merged_row) return false;
    const Activity rest = activity_over(working_, row_, [&](int j) {
      return j == pivot.index ? Interval{0.0, 0.0} : working_.column(j).bounds;
    });
    const Interval implied = shifted(rest.range(), -working_.row(row_).offset - right_) / -pivot.value;
    return implied.lower >= bounds.lower && implied.upper <= bounds.upper;
  }

  const WorkingProblem& working_;
  int row_;
  double right_;              // entries'x = right_
  LeastPivots least_pivots_;  // found on first use
};

void eliminate(WorkingProblem& working, int i, double right, Entry pivot) {
  const auto [j, coefficient] = pivot;
  const Interval bounds = bounds_beyond_cones(working, j);
  const bool is_slack = working.column_entries(j).size() == 1;
  const std::span<const Entry> terms = working.copy_row(i, -coefficient, j);
  if (is_free(bounds)) {
    working.remove_row(i);
    return working.substitute(j, right / coefficient, terms);
  }

  // The error of a slack is better left in its row, which the check scales by the largest term.
  if (is_slack && std::isfinite(bounds.lower)) working.postsolve().record(Postsolve::Action::raise_to, j, bounds.lower);
  if (is_slack && std::isfinite(bounds.upper)) working.postsolve().record(Postsolve::Action::lower_to, j, bounds.upper);
  const bool has_effect = !is_slack || working.column(j).cost != 0.0;
  const Entry own_term{j, coefficient};
  working.add_to_row(i, -1.0, 0.0, {&own_term, 1});
  working.set_offset(i, -right);
  working.set_sides(i, -coefficient * bounds);
  // The row must hold the bounds at least as tightly as they held the column.
  if (has_effect && std::abs(coefficient) < 1.0) working.scale_row(i, 1.0 / std::abs(coefficient));
  working.substitute(j, right / coefficient, terms);
}

/// Substitutions that leave the count of nonzeros as it is are still worth a row and a column.
constexpr int least_refused_fill = 1;

}  // namespace

Interval bounds_beyond_cones(const WorkingProblem& working, int j) {
  Interval bounds = working.column(j).bounds;
  if (is_free(bounds)) return bounds;
  for (const Link& link : working.column_entries(j)) {
    const Row& row = working.row(link.index);
    if (row.role != Role::head || working.row_entries(link.index).size() != 1) continue;
    if (std::abs(link.value) * max_amplification < 1.0) continue;
    const Interval implied = shifted(nonnegative, -row.offset) / link.value;
    if (implied.lower >= bounds.lower) bounds.lower = -infinity;
    if (implied.upper <= bounds.upper) bounds.upper = infinity;
  }
  return bounds;
}

void substitute_from_equality(WorkingProblem& working, int i) {
  if (working.row_entries(i).size() < 2) return;
  Definition definition(working, i, working.row(i).sides.lower);
  std::optional<Entry> best;
  int best_fill = least_refused_fill;
  for (const Link& link : working.row_entries(i)) {
    const Entry pivot{link.index, link.value};
    if (const std::optional<int> fill = definition.fill_if_allowed(pivot, best_fill)) {
      best = pivot;
      best_fill = *fill;
    }
  }
  if (best) eliminate(working, i, definition.right(), *best);
}

void substitute_from_tight_row(WorkingProblem& working, int i, double side, Entry pivot) {
  if (working.row_entries(i).size() < 2) return;
  Definition definition(working, i, side);
  if (definition.fill_if_allowed(pivot, least_refused_fill)) eliminate(working, i, definition.right(), pivot);
}

}  // namespace conecut::presolve
