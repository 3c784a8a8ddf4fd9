#pragma once

#include <cstdint>
#include <vector>

#include "conecut/node.hpp"

namespace conecut::heuristics {

/// Moves one column at a time until a point satisfies the rows, after Luteberget and Sartor's feasibility jump.
/// A move mends a violated row, and is judged by the weighted violation of all. Rows that stay violated gain weight.
class RowSearch {
 public:
  /// It starts from x, and keeps that up to date. The problem's cones are ignored.
  RowSearch(const Problem& problem, std::vector<double>& x, NodeView& node);

  /// Returns whether the rows hold. It takes its work from `work_left`.
  bool run(std::int64_t& work_left);
  /// Moves each column that has a cost as far as the rows let it gain. Cones may break.
  void lower_costs();

 private:
  struct Move {
    int column = -1;
    double step = 0.0;
    double score = -infinity;
  };

  double excess(int row, double activity) const;
  double rounded_within_bounds(int column, double step) const;
  Move best_move_for(int row, std::int64_t& work_left);
  void apply(int column, double step);
  void note_state_of(int row);
  int random_below(std::size_t count) { return static_cast<int>(node_.random() * static_cast<double>(count)); }

  const Problem& problem_;
  std::vector<double>& x_;
  NodeView& node_;
  SparseRows columns_;
  std::vector<double> activities_, scales_, weights_;  // by row
  std::vector<int> violated_, place_;                  // by row: its place among the violated, or -1
  std::vector<std::int64_t> frozen_until_;             // by column and direction
  std::int64_t moves_ = 0;
  double usual_cost_ = 0.0;
};

}  // namespace conecut::heuristics
