#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/generator.hpp"

namespace conecut::cuts {
namespace {

constexpr std::int64_t work_per_checked_term = 4;
constexpr std::int64_t work_per_arc = 60;
constexpr double largest_relative_slack = 0.1;

/// Lifted flow cover inequalities. A row is read as a node whose continuous columns are flows on arcs, which binaries
/// open through variable bounds. With every flow at its capacity the row is a knapsack, where a cover is chosen.
/// Each arc outside the cover then appears by its binary or by its flow, whichever cuts deeper.
class FlowCover final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override {
    snapshot_.take(round);
    binary_anchors_.assign(snapshot_.num_columns(), Anchor::lower);
    for (int i = 0; i < snapshot_.num_rows() && !round.is_over(); ++i) {
      const auto terms = snapshot_.terms(i);
      const Quantity& row = snapshot_[snapshot_.quantity_of_row(i)];
      const double most_slack = largest_relative_slack * std::max(1.0, std::abs(row.value));
      if (row.integer || snapshot_.slack(i) > most_slack || snapshot_.is_variable_bound(i)) continue;
      round.charge(work_per_checked_term * std::ssize(terms));
      const bool has_arc = std::ranges::any_of(terms, [this](const Entry& term) { return is_arc(term.index); });
      if (!has_arc || !snapshot_.touches_fractional(i)) continue;
      if (row.upper - row.value <= most_slack) separate_node(terms, 1.0, row.upper, round);
      if (row.value - row.lower <= most_slack) separate_node(terms, -1.0, -row.lower, round);
    }
  }

  /// For the row `sign * terms'x <= side`.
  void separate_node(std::span<const Entry> terms, double sign, double side, Round& round) {
    round.charge(work_per_arc * std::ssize(terms));
    const auto at_capacity = [this](int column, double a) {
      return is_arc(column) ? Anchor::variable_upper : substitution_.nearest_anchor(column, a);
    };
    if (!substitution_.apply(terms, sign, knapsack_, at_capacity)) return;
    knapsack_.rhs += side;
    if (!choose_cover(knapsack_) || !cover_.prepare(knapsack_)) return;
    for (const Term& term : knapsack_.integers) binary_anchors_[term.quantity] = term.anchor;

    const auto under_cover = [this](int column, double a) { return anchor_under_cover(column, a); };
    if (!substitution_.apply(terms, sign, row_, under_cover)) return;
    row_.rhs += side;
    generator_.cut_from_row(row_, round);
  }

  bool is_arc(int column) const {
    const int binary = snapshot_.variable_upper(column).column;
    return binary >= 0 && snapshot_[binary].upper - snapshot_[binary].lower == 1.0;
  }

  Anchor anchor_under_cover(int column, double coefficient) const {
    if (!is_arc(column)) return substitution_.nearest_anchor(column, coefficient);
    const VariableBound& bound = snapshot_.variable_upper(column);
    const Quantity& binary = snapshot_[bound.column];
    const Anchor closed = bound.slope > 0.0 ? Anchor::lower : Anchor::upper;
    if (binary_anchors_[bound.column] != closed || snapshot_[column].lower == -infinity) return Anchor::variable_upper;

    // What the arc adds to the left side of the cut, in each of its two forms.
    const double opening = closed == Anchor::lower ? binary.value - binary.lower : binary.upper - binary.value;
    const double capacity = std::abs(coefficient * bound.slope);
    if (coefficient > 0.0) {
      const double by_binary = cover_.lifted(capacity) * opening - coefficient * bound.distance;
      return by_binary > point_tolerance ? Anchor::variable_upper : Anchor::lower;
    }
    const double by_binary = std::max(-capacity, knapsack_.rhs) * opening;
    const double by_flow = coefficient * (snapshot_[column].value - snapshot_[column].lower);
    return by_binary >= by_flow ? Anchor::variable_upper : Anchor::lower;
  }

  Snapshot snapshot_;
  Substitution substitution_{snapshot_};
  CutGenerator generator_{snapshot_, {.mir = true, .mixed_cover = true}};
  MixedCover cover_;
  MixedRow knapsack_;
  MixedRow row_;
  std::vector<Anchor> binary_anchors_;  // under the chosen cover, by column
};

}  // namespace

PluginRecipe flow_cover_cuts() { return recipe_for<Separator, FlowCover>("flow_cover"); }

}  // namespace conecut::cuts
