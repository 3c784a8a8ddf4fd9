#include "lp/factor/markowitz.hpp"

namespace conecut::lp {
namespace {

/// A longer search for a pivot costs more than the fill that it saves.
constexpr int searched_lines = 4;
/// From this share of nonzeros on, dense elimination is faster and fills in little more.
constexpr double dense_share = 0.35;
constexpr int smallest_dense_width = 12;
constexpr std::int64_t work_between_polls = 1'000'000;

}  // namespace

std::int64_t Markowitz::run(const Lists& columns, std::span<const int> row_counts, std::span<const int> column_counts,
                            double threshold, Pivots& pivots, const std::function<bool()>& should_stop) {
  threshold_ = threshold;
  work_ = 0;
  load(columns, row_counts, column_counts);
  for (std::int64_t next_poll = work_between_polls; nonzeros_ > 0;) {
    if (is_dense()) {
      load_dense();
      return work_ + dense_.run(pivots, should_stop);
    }
    const Choice choice = choose();
    if (choice.row < 0) break;
    eliminate(choice.row, choice.column, pivots);
    if (work_ < next_poll) continue;
    if (should_stop && should_stop()) break;
    next_poll = work_ + work_between_polls;
  }
  return work_;
}

void Markowitz::load(const Lists& columns, std::span<const int> row_counts, std::span<const int> column_counts) {
  row_list_.clear();
  column_list_.clear();
  for (int row = 0; row < std::ssize(row_counts); ++row) {
    if (row_counts[row] > 0) row_list_.push_back(row);
  }
  for (int column = 0; column < columns.size(); ++column) {
    if (column_counts[column] > 0) column_list_.push_back(column);
  }
  height_ = static_cast<int>(row_list_.size());
  width_ = static_cast<int>(column_list_.size());
  rows_.resize(std::max(rows_.size(), row_counts.size()));
  columns_.resize(std::max(columns_.size(), column_counts.size()));
  largest_.assign(column_counts.size(), -1.0);
  place_.assign(row_counts.size(), -1);
  rows_by_count_.reset(static_cast<int>(row_counts.size()), std::max(height_, width_));
  columns_by_count_.reset(columns.size(), std::max(height_, width_));

  nonzeros_ = 0;
  for (const int row : row_list_) {
    rows_[row].clear();
    rows_[row].reserve(row_counts[row] + 4);
    rows_by_count_.insert(row, row_counts[row]);
  }
  for (const int column : column_list_) {
    columns_[column].clear();
    columns_[column].reserve(column_counts[column] + 4);
    for (const Entry& entry : columns[column]) {
      if (row_counts[entry.index] <= 0) continue;
      columns_[column].push_back(entry);
      rows_[entry.index].push_back(column);
    }
    columns_by_count_.insert(column, column_counts[column]);
    nonzeros_ += column_counts[column];
  }
  work_ += 4 * nonzeros_ + 20 * width_;
}

bool Markowitz::is_dense() const {
  return width_ >= smallest_dense_width && static_cast<double>(nonzeros_) >= dense_share * height_ * width_ &&
         columns_by_count_.first(1) < 0 && rows_by_count_.first(1) < 0;
}

Markowitz::Choice Markowitz::choose() {
  Choice best;
  int searched = 0;
  for (int count = 1; count <= std::max(height_, width_); ++count) {
    const double least_merit = (count - 1.0) * (count - 1.0);
    const auto is_enough = [&] { return (++searched >= searched_lines && best.row >= 0) || best.merit <= least_merit; };
    for (int column = columns_by_count_.first(count); column >= 0; column = columns_by_count_.next(column)) {
      search_column(column, best);
      if (is_enough()) return best;
    }
    for (int row = rows_by_count_.first(count); row >= 0; row = rows_by_count_.next(row)) {
      search_row(row, best);
      if (is_enough()) return best;
    }
  }
  return best;
}

double Markowitz::smallest_pivot(int column) {
  double& largest = largest_[column];
  if (largest < 0.0) {
    for (const Entry& entry : columns_[column]) largest = std::max(largest, std::abs(entry.value));
  }
  work_ += 10 + std::ssize(columns_[column]);
  return std::max(threshold_ * largest, singular_tolerance);
}

void Markowitz::search_column(int column, Choice& best) {
  const double smallest = smallest_pivot(column);
  const auto others = static_cast<double>(columns_[column].size() - 1);
  for (const auto& [row, value] : columns_[column]) {
    const double merit = others * static_cast<double>(rows_[row].size() - 1);
    if (merit < best.merit && std::abs(value) >= smallest) best = {row, column, merit};
  }
}

void Markowitz::search_row(int row, Choice& best) {
  const auto others = static_cast<double>(rows_[row].size() - 1);
  for (const int column : rows_[row]) {
    const double merit = others * static_cast<double>(columns_[column].size() - 1);
    if (merit >= best.merit) continue;
    const double value = std::ranges::find(columns_[column], row, &Entry::index)->value;
    if (std::abs(value) >= smallest_pivot(column)) best = {row, column, merit};
  }
}

void Markowitz::eliminate(int pivot_row, int pivot_column, Pivots& pivots) {
  std::vector<Entry>& multipliers = columns_[pivot_column];
  nonzeros_ -= std::ssize(multipliers);
  const auto pivot_entry = std::ranges::find(multipliers, pivot_row, &Entry::index);
  const double pivot = pivot_entry->value;
  *pivot_entry = multipliers.back();
  multipliers.pop_back();
  columns_by_count_.erase(pivot_column);
  rows_by_count_.erase(pivot_row);

  for (auto& [row, value] : multipliers) {
    value /= pivot;
    if (is_significant(value)) pivots.lower.push(row, value);
    *std::ranges::find(rows_[row], pivot_column) = rows_[row].back();
    rows_[row].pop_back();
    rows_by_count_.erase(row);
    work_ += 15 + std::ssize(rows_[row]) / 4;
  }
  for (const int column : rows_[pivot_row]) {
    if (column == pivot_column) continue;
    columns_by_count_.erase(column);
    const double value = update_column(column, pivot_row, multipliers);
    if (is_significant(value)) pivots.upper.push(column, value);
    columns_by_count_.insert(column, static_cast<int>(columns_[column].size()));
  }
  for (const Entry& entry : multipliers)
    rows_by_count_.insert(entry.index, static_cast<int>(rows_[entry.index].size()));

  pivots.finish(pivot_row, pivot_column, pivot);
  multipliers.clear();
  rows_[pivot_row].clear();
  --height_;
  --width_;
  work_ += 40;
}

/// Takes the column's entry out of the pivot row, and returns it.
double Markowitz::update_column(int column, int pivot_row, std::span<const Entry> multipliers) {
  std::vector<Entry>& entries = columns_[column];
  const auto in_pivot_row = std::ranges::find(entries, pivot_row, &Entry::index);
  const double factor = in_pivot_row->value;
  *in_pivot_row = entries.back();
  entries.pop_back();
  --nonzeros_;
  largest_[column] = -1.0;
  const int size = static_cast<int>(entries.size());
  work_ += 20 + size + 2 * std::ssize(multipliers);
  if (!is_significant(factor) || multipliers.empty()) return factor;

  // Places left from other columns are told by the row that they point at.
  for (int place = 0; place < size; ++place) place_[entries[place].index] = place;
  for (const auto& [row, multiplier] : multipliers) {
    const int place = place_[row];
    if (place >= 0 && place < size && entries[place].index == row) {
      entries[place].value -= factor * multiplier;
    } else {
      Entry& fill = entries.emplace_back();
      fill.index = row;
      fill.value = -factor * multiplier;
      rows_[row].push_back(column);
    }
  }
  nonzeros_ += std::ssize(entries) - size;
  return factor;
}

void Markowitz::load_dense() {
  std::erase_if(row_list_, [&](int row) { return rows_[row].empty(); });
  std::erase_if(column_list_, [&](int column) { return columns_[column].empty(); });
  std::ranges::sort(column_list_, {}, [&](int column) { return std::pair(columns_[column].size(), column); });
  dense_.reset(row_list_, column_list_);
  for (int place = 0; place < std::ssize(row_list_); ++place) place_[row_list_[place]] = place;
  for (int place = 0; place < std::ssize(column_list_); ++place) {
    for (const auto& [row, value] : columns_[column_list_[place]]) dense_.at(place_[row], place) = value;
  }
}

}  // namespace conecut::lp
