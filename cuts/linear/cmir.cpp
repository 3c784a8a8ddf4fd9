#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/generator.hpp"
#include "cuts/mir/snapshot.hpp"

namespace conecut::cuts {
namespace {

constexpr int longest_path = 6;
constexpr int terms_per_surviving_term = 4;   // a rounding drops most terms of a row, but seldom more than this
constexpr double largest_step_weight = 1e4;   // and its inverse is the least: the rows' scales must stay comparable
constexpr double cost_per_term = 0.02;        // beside 1 for each column left to be eliminated
constexpr double greatest_random_cost = 2.0;  // varies the paths between rounds
constexpr std::int64_t work_per_indexed_term = 6;

/// Marchand and Wolsey's complemented mixed-integer rounding. A continuous column that is far from its bounds ruins
/// a rounding, so from each tight row it adds others that eliminate such columns, until the sum gives a cut.
class Cmir final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  void search(Round& round) override {
    snapshot_.take(round);
    index_rows(round);
    if (starts_.empty()) return;
    // The work may run out, so each round begins at another row.
    const auto first = static_cast<std::size_t>(round.node().random() * starts_.size());
    for (std::size_t k = 0; k < starts_.size() && !round.is_over(); ++k) {
      follow_path(starts_[(first + k) % starts_.size()], round);
    }
  }

  void index_rows(Round& round) {
    starts_.clear();
    row_costs_.resize(snapshot_.num_rows());
    const int longest_row = terms_per_surviving_term * round.longest_cut();
    SparseRows interior_columns;
    for (int i = 0; i < snapshot_.num_rows(); ++i) {
      const auto terms = snapshot_.terms(i);
      if (snapshot_.slack(i) <= point_tolerance && !snapshot_.is_variable_bound(i) &&
          std::ssize(terms) <= longest_row) {
        int interior = 0;
        for (const auto& [column, a] : terms) {
          if (snapshot_[column].integer || snapshot_.distance_to_any_bound(column) <= point_tolerance) continue;
          interior_columns.push(column, a);
          ++interior;
        }
        if (interior > 0 || snapshot_.touches_fractional(i)) starts_.push_back(i);
        row_costs_[i] = interior + cost_per_term * terms.size() + greatest_random_cost * round.node().random();
        round.charge(work_per_indexed_term * std::ssize(terms));
      }
      interior_columns.finish_row();
    }
    tight_rows_of_ = interior_columns.transposed(snapshot_.num_columns());
  }

  void follow_path(int start, Round& round) {
    aggregation_.clear();
    path_.clear();
    for (std::optional<Entry> step = Entry{start, 1.0}; step;) {
      aggregation_.add(step->index, step->value, round);
      path_.push_back(step->index);
      const auto terms = aggregation_.terms();
      if (generator_.cut_from_equation(terms, round) || std::ssize(path_) == longest_path) return;
      step = next_step(terms, round);
    }
  }

  /// The row to add, and its weight.
  std::optional<Entry> next_step(std::span<const Entry> terms, Round& round) const {
    std::optional<Entry> step;
    double greatest_harm = 0.0;
    std::int64_t visited = std::ssize(terms);
    for (const auto& [column, a] : terms) {
      if (column >= snapshot_.num_columns() || tight_rows_of_[column].empty()) continue;
      const double harm = std::abs(a) * snapshot_.distance_to_any_bound(column);
      if (harm <= greatest_harm) continue;
      double least_cost = infinity;
      for (const auto& [row, b] : tight_rows_of_[column]) {
        const double size = std::abs(a / b);
        if (row_costs_[row] >= least_cost || std::max(size, 1.0 / size) > largest_step_weight) continue;
        if (std::ranges::find(path_, row) != path_.end()) continue;
        least_cost = row_costs_[row];
        greatest_harm = harm;
        step = {row, -a / b};
      }
      visited += std::ssize(tight_rows_of_[column]);
    }
    round.charge(work_per_indexed_term * visited);
    return step;
  }

  Snapshot snapshot_;
  Aggregation aggregation_{snapshot_};
  CutGenerator generator_{snapshot_, {.mir = true, .mixed_cover = true}};
  std::vector<int> starts_;
  SparseRows tight_rows_of_;  // for each continuous column that is away from its bounds
  std::vector<double> row_costs_;
  std::vector<int> path_;
};

}  // namespace

PluginRecipe cmir_cuts() { return recipe_for<Separator, Cmir>("cmir"); }

}  // namespace conecut::cuts
