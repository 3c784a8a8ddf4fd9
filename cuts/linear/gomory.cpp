#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/generator.hpp"
#include "cuts/mir/snapshot.hpp"

namespace conecut::cuts {
namespace {

constexpr double least_fractionality = 0.005;
constexpr double negligible_weight = 1e-11;
constexpr double largest_row_weight = 1e6;  // it would magnify the tolerance on its row to the size of the cut
constexpr int most_failures_in_a_row = 15;
constexpr int most_rows_at_root = 100;  // and beyond them, as long as the rows are short
constexpr std::size_t longest_short_row = 30;
constexpr int most_rows_at_node = 10;

/// Rounds the tableau rows of the fractional columns. The rounding with divisor 1 is Gomory's mixed-integer cut.
/// Each row is summed afresh from its weights, so an inaccurate basis can weaken a cut but not make it invalid.
class Gomory final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override {
    NodeView& node = round.node();
    LinearRelaxation* relaxation = node.linear_relaxation();
    if (relaxation == nullptr) return;
    snapshot_.take(round);

    candidates_.assign(node.fractional().begin(), node.fractional().end());
    std::ranges::stable_sort(candidates_, std::greater{}, &Candidate::distance_to_integer);
    int rows_left = node.depth() == 0 ? most_rows_at_root : most_rows_at_node;
    int failures = 0;
    for (const Candidate& candidate : candidates_) {
      if (node.depth() > 0 || weights_.size() > longest_short_row) --rows_left;
      if (candidate.distance_to_integer < least_fractionality || rows_left < 0 || round.is_over()) return;
      const bool found = relaxation->tableau_row(candidate.column, weights_) && sum_tableau_row(round) &&
                         generator_.cut_from_equation(aggregation_.terms(), round);
      failures = found ? 0 : failures + 1;
      if (failures == most_failures_in_a_row) return;
    }
  }

  /// Returns false if the weights are unsafe, or need a row that is hidden.
  bool sum_tableau_row(Round& round) {
    std::erase_if(weights_, [](const Entry& weight) { return std::abs(weight.value) < negligible_weight; });
    for (const auto& [row, weight] : weights_) {
      if (std::abs(weight) > largest_row_weight || snapshot_.slack(row) == infinity) return false;
    }
    aggregation_.clear();
    for (const auto& [row, weight] : weights_) aggregation_.add(row, weight, round);
    return true;
  }

  Snapshot snapshot_;
  Aggregation aggregation_{snapshot_};
  CutGenerator generator_{snapshot_, {.mir = true, .mixed_cover = true}};
  std::vector<Candidate> candidates_;
  std::vector<Entry> weights_;
};

}  // namespace

PluginRecipe gomory_cuts() { return recipe_for<Separator, Gomory>("gomory"); }

}  // namespace conecut::cuts
