#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lp/factor/dense_elimination.hpp"
#include "lp/factor/pivots.hpp"

namespace conecut::lp {

/// Rows or columns, listed by their number of entries.
class CountLists {
 public:
  void reset(int items, int largest_count) {
    first_.assign(largest_count + 1, -1);
    links_.resize(items);
  }
  int first(int count) const { return first_[count]; }
  int next(int item) const { return links_[item].next; }

  void insert(int item, int count) {
    links_[item] = {-1 - count, first_[count]};
    if (first_[count] >= 0) links_[first_[count]].previous = item;
    first_[count] = item;
  }
  void erase(int item) {
    const auto [previous, following] = links_[item];
    (previous >= 0 ? links_[previous].next : first_[-1 - previous]) = following;
    if (following >= 0) links_[following].previous = previous;
  }

 private:
  struct Link {
    int previous = 0;  // -1 - count at the head of a list
    int next = 0;
  };
  std::vector<int> first_;
  std::vector<Link> links_;
};

/// Sparse Gaussian elimination with Markowitz's rule and threshold pivoting. It finishes densely once the rest has
/// filled in.
class Markowitz {
 public:
  /// Eliminates the part of the matrix whose rows and columns have positive counts, and returns its work. A pivot is
  /// at least `threshold` times the largest entry of its column.
  std::int64_t run(const Lists& columns, std::span<const int> row_counts, std::span<const int> column_counts,
                   double threshold, Pivots& pivots, const std::function<bool()>& should_stop);

 private:
  struct Choice {
    int row = -1;
    int column = -1;
    double merit = infinity;
  };

  void load(const Lists& columns, std::span<const int> row_counts, std::span<const int> column_counts);
  bool is_dense() const;
  Choice choose();
  void search_column(int column, Choice& best);
  void search_row(int row, Choice& best);
  double smallest_pivot(int column);
  void eliminate(int pivot_row, int pivot_column, Pivots& pivots);
  double update_column(int column, int pivot_row, std::span<const Entry> multipliers);
  void load_dense();

  std::vector<std::vector<Entry>> columns_;
  std::vector<std::vector<int>> rows_;
  std::vector<double> largest_;  // of each column, or negative when unknown
  std::vector<int> place_;       // of each row in the column at hand, or -1
  std::vector<int> row_list_;
  std::vector<int> column_list_;
  CountLists rows_by_count_;
  CountLists columns_by_count_;
  DenseElimination dense_;
  int height_ = 0;
  int width_ = 0;
  std::int64_t nonzeros_ = 0;
  double threshold_ = 0.0;
  std::int64_t work_ = 0;
};

}  // namespace conecut::lp
