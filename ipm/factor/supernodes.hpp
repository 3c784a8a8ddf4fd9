#pragma once

#include <span>
#include <vector>

#include "ipm/ordering/ordering.hpp"

namespace conecut::ipm {

/// The storage plan of a factor. Short columns at the bottom of the elimination tree, the twigs, come first and stand
/// alone: dense kernels would spend more on starting than on them. The other columns form panels.
class Supernodes {
 public:
  struct Supernode {
    int first_column;
    int width;
    int rows_start;
    int rows;  ///< its own columns included
    int values_start;
  };
  /// The rows of `source` from `first_row` on change the columns named by the first `columns` of them.
  struct Update {
    int source;
    int first_row;
    int columns;
  };
  static constexpr int max_width = 96;

  void assign(const Graph& graph, const EliminationTree& tree, LimitCheck& check);

  int size() const { return static_cast<int>(supernodes_.size()); }
  /// Supernode k < twigs() is column k.
  int twigs() const { return twigs_; }
  const Supernode& operator[](int k) const { return supernodes_[k]; }
  std::span<const int> rows(int k) const {
    return {rows_.data() + supernodes_[k].rows_start, static_cast<std::size_t>(supernodes_[k].rows)};
  }
  std::span<const Update> updates_of(int target) const { return updates_[target]; }
  int supernode_of(int column) const { return supernode_of_[column]; }
  const std::vector<int>& column_of_node() const { return column_of_node_; }
  std::size_t total_rows() const { return rows_.size(); }
  int values() const { return values_; }

 private:
  std::vector<int> arrange_columns(const EliminationTree& tree);
  void group_columns(const EliminationTree& tree, const std::vector<int>& steps, LimitCheck& check);
  void find_rows(const Graph& graph, const EliminationTree& tree, const std::vector<int>& steps, LimitCheck& check);
  void list_updates(LimitCheck& check);

  int twigs_ = 0;
  int values_ = 0;
  std::vector<Supernode> supernodes_;
  std::vector<int> rows_, supernode_of_, column_of_node_;
  Buckets<Update> updates_;
};

}  // namespace conecut::ipm
