#include <algorithm>
#include <cmath>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/generator.hpp"

namespace conecut::cuts {
namespace {

constexpr std::int64_t work_per_scanned_term = 4;
constexpr std::int64_t work_per_knapsack_term = 20;

/// The largest weight of a fractional column. A row with more slack than that has no violated cover worth having.
/// Zero if all columns are integers of weight 1, since the row is then its own strongest cover.
double largest_fractional_weight(const Snapshot& snapshot, int row) {
  const auto terms = snapshot.terms(row);
  double largest = 0.0;
  bool uniform = snapshot[snapshot.quantity_of_row(row)].integer;
  for (const auto& [column, a] : terms) {
    uniform = uniform && std::abs(a) == 1.0;
    if (snapshot[column].is_fractional()) largest = std::max(largest, std::abs(a));
  }
  return uniform ? 0.0 : largest;
}

/// Lifted cover inequalities from single rows.
class Cover final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override {
    snapshot_.take(round);
    const auto leave_most_room = [](int /*quantity*/, double a) { return a > 0.0 ? Anchor::lower : Anchor::upper; };
    for (int i = 0; i < snapshot_.num_rows() && !round.is_over(); ++i) {
      const std::int64_t length = std::ssize(snapshot_.terms(i));
      round.charge(work_per_scanned_term * length);
      const double weight = largest_fractional_weight(snapshot_, i);
      if (weight == 0.0) continue;
      const Quantity& row = snapshot_[snapshot_.quantity_of_row(i)];
      for (const double sign : {1.0, -1.0}) {
        const double side = sign > 0.0 ? row.upper : -row.lower;
        if (side - sign * row.value >= weight) continue;
        round.charge(work_per_knapsack_term * length);
        if (!substitution_.apply(snapshot_.terms(i), sign, knapsack_, leave_most_room)) continue;
        knapsack_.rhs += side;
        generator_.cut_from_row(knapsack_, round);
      }
    }
  }

  Snapshot snapshot_;
  Substitution substitution_{snapshot_};
  CutGenerator generator_{snapshot_, {.knapsack_cover = true}};
  MixedRow knapsack_;
};

}  // namespace

PluginRecipe cover_cuts() { return recipe_for<Separator, Cover>("cover"); }

}  // namespace conecut::cuts
