#include <algorithm>
#include <bitset>
#include <cmath>
#include <functional>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/generator.hpp"
#include "cuts/mir/snapshot.hpp"

namespace conecut::cuts {
namespace {

constexpr double largest_loss = 0.9;  // of the violation of 1 that an odd right-hand side gives
constexpr int most_sums_rounded = 50;
constexpr std::int64_t work_per_parity = 15;
constexpr std::int64_t work_per_tested_sum = 3;

bool is_odd(double integer) { return std::abs(integer) < 0x1p53 && (static_cast<std::int64_t>(integer) & 1) != 0; }

double nearer_bound(const Quantity& q) { return q.value - q.lower <= q.upper - q.value ? q.lower : q.upper; }

/// Half the sum of some integral rows can be rounded down when its right-hand side is odd. The cut is violated if the
/// rows' slacks and the odd columns' distances from their bounds add up to less than 1. Gaussian elimination modulo 2
/// looks for such sums.
class ZeroHalf final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  static constexpr int most_bits = 512;  // of rows, and of columns away from their bounds

  struct Parities {
    std::bitset<most_bits> columns;  ///< positions in columns_ with an odd coefficient
    std::bitset<most_bits> rows;     ///< positions in rows_ that were summed
    double slack = 0.0;              ///< at least that of the rows summed
    bool odd_rhs = false;
    bool was_pivot = false;
  };

  void search(Round& round) override {
    snapshot_.take(round);
    choose_rows(round);
    build_parities();
    for (int position = 0; position < std::ssize(columns_) && !round.is_half_over(); ++position)
      eliminate(position, round);

    std::erase_if(sums_, [](const Parities& sum) { return !sum.odd_rhs || sum.slack > largest_loss; });
    for (Parities& sum : sums_) {
      if (sum.columns.none()) continue;
      for (int position = 0; position < std::ssize(columns_) && sum.slack <= largest_loss; ++position) {
        if (sum.columns[position]) sum.slack += snapshot_[columns_[position]].distance_to_bounds();
      }
    }
    std::ranges::stable_sort(sums_, {}, &Parities::slack);
    for (int k = 0; k < std::min<int>(std::ssize(sums_), most_sums_rounded); ++k) {
      if (sums_[k].slack > largest_loss || round.is_over()) return;
      round_sum(sums_[k], round);
    }
  }

  void choose_rows(Round& round) {
    rows_.clear();
    for (int i = 0; i < snapshot_.num_rows(); ++i) {
      if (!snapshot_[snapshot_.quantity_of_row(i)].integer || snapshot_.slack(i) > largest_loss) continue;
      round.charge(work_per_parity * std::ssize(snapshot_.terms(i)));
      if (snapshot_.touches_fractional(i)) rows_.push_back(i);
    }
    std::ranges::stable_sort(rows_, {}, [this](int row) {
      return std::pair(snapshot_.slack(row) > point_tolerance ? snapshot_.slack(row) : 0.0,
                       snapshot_.terms(row).size());
    });
    if (std::ssize(rows_) > most_bits) rows_.resize(most_bits);
  }

  void build_parities() {
    columns_.clear();
    position_of_.assign(snapshot_.num_columns(), -1);
    for (const int row : rows_) {
      for (const auto& [column, a] : snapshot_.terms(row)) {
        if (position_of_[column] >= 0 || snapshot_[column].distance_to_bounds() <= point_tolerance) continue;
        if (std::ssize(columns_) == most_bits || !is_odd(a)) continue;
        position_of_[column] = 0;
        columns_.push_back(column);
      }
    }
    std::ranges::stable_sort(columns_, std::greater{}, [this](int j) { return snapshot_[j].distance_to_bounds(); });
    for (int position = 0; position < std::ssize(columns_); ++position) position_of_[columns_[position]] = position;

    sums_.assign(rows_.size(), {});
    for (int k = 0; k < std::ssize(rows_); ++k) {
      Parities& sum = sums_[k];
      sum.rows.set(k);
      sum.slack = std::max(snapshot_.slack(rows_[k]), 0.0);
      sum.odd_rhs = is_odd(nearer_bound(snapshot_[snapshot_.quantity_of_row(rows_[k])]));
      for (const auto& [column, a] : snapshot_.terms(rows_[k])) {
        if (!is_odd(a)) continue;
        if (position_of_[column] >= 0) sum.columns.set(position_of_[column]);
        if (is_odd(nearer_bound(snapshot_[column]))) sum.odd_rhs = !sum.odd_rhs;
      }
    }
  }

  /// Makes the column even in all sums but one, by adding the tightest and shortest to the others.
  void eliminate(int position, Round& round) {
    round.charge(work_per_tested_sum * std::ssize(sums_));
    const auto pivot =
        std::ranges::find_if(sums_, [&](const Parities& s) { return !s.was_pivot && s.columns[position]; });
    if (pivot == sums_.end() || pivot->slack >= snapshot_[columns_[position]].distance_to_bounds()) return;
    pivot->was_pivot = true;
    for (Parities& sum : sums_) {
      if (!sum.columns[position] || &sum == &*pivot) continue;
      sum.columns ^= pivot->columns;
      sum.rows ^= pivot->rows;
      sum.slack += pivot->slack;
      sum.odd_rhs = sum.odd_rhs != pivot->odd_rhs;
    }
  }

  void round_sum(const Parities& sum, Round& round) {
    aggregation_.clear();
    round.charge(std::ssize(rows_));
    for (int k = 0; k < std::ssize(rows_); ++k) {
      if (!sum.rows[k]) continue;
      const Quantity& row = snapshot_[snapshot_.quantity_of_row(rows_[k])];
      aggregation_.add(rows_[k], nearer_bound(row) == row.upper ? 0.5 : -0.5, round);
    }
    generator_.cut_from_inequality(aggregation_.terms(), 1.0, round);
  }

  Snapshot snapshot_;
  Aggregation aggregation_{snapshot_};
  CutGenerator generator_{snapshot_, {.mir = true}};
  std::vector<int> rows_;
  std::vector<int> columns_;  // the farthest from their bounds first
  std::vector<int> position_of_;
  std::vector<Parities> sums_;
};

}  // namespace

PluginRecipe zero_half_cuts() { return recipe_for<Separator, ZeroHalf>("zero_half"); }

}  // namespace conecut::cuts
