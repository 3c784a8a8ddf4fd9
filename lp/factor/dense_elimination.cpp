#include "lp/factor/dense_elimination.hpp"

namespace conecut::lp {
namespace {

/// This many columns stay in the cache while they are applied to all later ones.
constexpr int panel_width = 24;

}  // namespace

void DenseElimination::reset(std::span<const int> rows, std::span<const int> columns) {
  rows_.assign(rows.begin(), rows.end());
  columns_.assign(columns.begin(), columns.end());
  values_.assign(rows.size() * columns.size(), 0.0);
  pivot_columns_.clear();
}

std::int64_t DenseElimination::run(Pivots& pivots, const std::function<bool()>& should_stop) {
  std::int64_t work = 3 * std::ssize(values_);
  for (int begin = 0; begin < width(); begin += panel_width) {
    if (begin > 0 && should_stop && should_stop()) break;
    const int first_step = static_cast<int>(pivot_columns_.size());
    for (int column = begin; column < width(); ++column) {
      work += apply_steps(first_step, column);
      if (column < begin + panel_width) choose_pivot(column);
    }
  }
  record(pivots);
  return work;
}

std::int64_t DenseElimination::apply_steps(int first_step, int column) {
  std::int64_t work = 0;
  for (int step = first_step; step < std::ssize(pivot_columns_); ++step) {
    const double factor = at(step, column);
    if (!is_significant(factor)) continue;
    const int below = height() - step - 1;
    subtract_multiple(&at(step, column) + 1, &at(step, pivot_columns_[step]) + 1, below, factor);
    work += 6 + below / 8;
  }
  return work;
}

void DenseElimination::choose_pivot(int column) {
  const int step = static_cast<int>(pivot_columns_.size());
  int best = -1;
  double largest = singular_tolerance;
  for (int row = step; row < height(); ++row) {
    if (std::abs(at(row, column)) <= largest) continue;
    largest = std::abs(at(row, column));
    best = row;
  }
  if (best < 0) return;
  std::swap(rows_[step], rows_[best]);
  for (int other = 0; other < width(); ++other) std::swap(at(step, other), at(best, other));
  const double inverse = 1.0 / at(step, column);
  for (int row = step + 1; row < height(); ++row) at(row, column) *= inverse;
  pivot_columns_.push_back(column);
}

void DenseElimination::record(Pivots& pivots) {
  const int steps = static_cast<int>(pivot_columns_.size());
  for (int step = 0; step < steps; ++step) {
    const int column = pivot_columns_[step];
    for (int row = step + 1; row < steps; ++row) {
      if (is_significant(at(row, column))) pivots.lower.push(rows_[row], at(row, column));
    }
    for (int later = step + 1; later < steps; ++later) {
      const double value = at(step, pivot_columns_[later]);
      if (is_significant(value)) pivots.upper.push(columns_[pivot_columns_[later]], value);
    }
    pivots.finish(rows_[step], columns_[column], at(step, column));
  }
}

}  // namespace conecut::lp
