// A row is dominated if it is a positive multiple of another row plus what the bounds alone guarantee.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "presolve/budget.hpp"
#include "presolve/numerics.hpp"
#include "presolve/reductions/reductions.hpp"

namespace conecut::presolve {
namespace {

constexpr std::int64_t first_work_per_row = 100, first_work = 300'000, work_per_removed_row = 500;
constexpr double largest_multiple = 10.0;  // which magnifies the tolerance on the row that stays

class RowDominance {
 public:
  RowDominance(WorkingProblem& working, Budget& budget)
      : working_(working), budget_(budget), dense_(working.num_columns()) {}

  void run() {
    Allowance allowance(budget_, first_work + first_work_per_row * working_.num_rows());
    for (int i = 0; i < working_.num_rows() && allowance.lasts(); ++i) {
      if (working_.row(i).is_one_sided() && working_.row_entries(i).size() > 1)
        allowance.extend(work_per_removed_row * remove_rows_under(i));
    }
  }

 private:
  /// The sign that turns a one-sided row into one with a lower side.
  double sign_of(int i) const { return std::isfinite(working_.row(i).sides.lower) ? 1.0 : -1.0; }
  double side_of(int i) const {
    return sign_of(i) * (end_of(working_.row(i).sides, -sign_of(i)) - working_.row(i).offset);
  }
  double least_of(int j, double coefficient) const {
    return coefficient == 0.0 ? 0.0 : coefficient * end_of(working_.column(j).bounds, -coefficient);
  }

  /// Looks among the rows of one column. That is the shortest of those which a dominated row can least do without.
  int remove_rows_under(int strong) {
    const auto entries = working_.row_entries(strong);
    const double sign = sign_of(strong);
    const auto rank = [&](const Link& link) {
      return std::pair(std::isfinite(least_of(link.index, -sign * link.value)),
                       working_.column_entries(link.index).size());
    };
    const int pivot = std::ranges::min(entries, {}, rank).index;
    for (const Link& link : entries) dense_[link.index] = sign * link.value;
    doomed_.clear();
    for (const Link& link : working_.column_entries(pivot)) {
      if (link.index == strong || !working_.row(link.index).is_one_sided()) continue;
      const double multiple = sign_of(link.index) * link.value / dense_[pivot];
      if (multiple > 0.0 && multiple <= largest_multiple && follows(link.index, strong, multiple))
        doomed_.push_back(link.index);
    }
    budget_.spend(std::ssize(entries) + std::ssize(working_.column_entries(pivot)));
    for (const Link& link : entries) dense_[link.index] = 0.0;
    for (const int i : doomed_) working_.remove_row(i);
    return static_cast<int>(doomed_.size());
  }

  bool follows(int weak, int strong, double multiple) {
    const auto entries = working_.row_entries(weak), others = working_.row_entries(strong);
    if (2 * entries.size() < others.size() || !budget_.spend(std::ssize(entries) + std::ssize(others))) return false;
    double surplus = multiple * side_of(strong) - side_of(weak), size = std::abs(side_of(weak));
    const auto add = [&](int j, double coefficient) {
      surplus += least_of(j, coefficient);
      size += std::abs(least_of(j, coefficient));
    };
    for (const Link& link : entries) {
      const double taken = multiple * std::exchange(dense_[link.index], 0.0);
      add(link.index, cancelling_sum(sign_of(weak) * link.value, -taken, roundoff));
    }
    for (const Link& link : others) {
      add(link.index, -multiple * dense_[link.index]);
      dense_[link.index] = sign_of(strong) * link.value;
    }
    return std::isfinite(size) && size <= 1.0 / negligible && surplus >= -std::min(negligible, roundoff * size);
  }

  WorkingProblem& working_;
  Budget& budget_;
  std::vector<double> dense_;  // the row that may dominate, by column
  std::vector<int> doomed_;
};

}  // namespace

void remove_dominated_rows(WorkingProblem& working, Budget& budget) { RowDominance(working, budget).run(); }

}  // namespace conecut::presolve
