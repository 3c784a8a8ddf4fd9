#include "ipm/factor/supernodes.hpp"

#include <algorithm>
#include <limits>
#include <new>

#include "ipm/factor/panel.hpp"

namespace conecut::ipm {
namespace {

constexpr int longest_twig = 12;

// A panel may store this many zeros, and this share of its size, to become wider.
constexpr double free_zeros = 24.0;
constexpr double zero_share = 0.12;

}  // namespace

void Supernodes::assign(const Graph& graph, const EliminationTree& tree, LimitCheck& check) {
  const std::vector<int> steps = arrange_columns(tree);
  check.spend(30 * steps.size());
  group_columns(tree, steps, check);
  find_rows(graph, tree, steps, check);
  list_updates(check);
}

// Returns the tree's step for each column.
std::vector<int> Supernodes::arrange_columns(const EliminationTree& tree) {
  std::vector<char> is_twig(tree.size(), 1);
  for (int k = 0; k < tree.size(); ++k) {
    if (tree.below[k] > longest_twig) is_twig[k] = 0;
    if (!is_twig[k] && tree.parent[k] >= 0) is_twig[tree.parent[k]] = 0;
  }
  std::vector<int> steps = tree.postorder();
  twigs_ = static_cast<int>(std::stable_partition(steps.begin(), steps.end(), [&](int k) { return is_twig[k]; }) -
                            steps.begin());
  column_of_node_.resize(tree.size());
  for (int column = 0; column < tree.size(); ++column) column_of_node_[tree.order[steps[column]]] = column;
  return steps;
}

void Supernodes::group_columns(const EliminationTree& tree, const std::vector<int>& steps, LimitCheck& check) {
  supernodes_.clear();
  supernodes_.reserve(tree.size());
  supernode_of_.resize(tree.size());
  double zeros = 0.0;
  for (int column = 0; column < tree.size(); ++column) {
    const int below = tree.below[steps[column]];
    bool joins = column > twigs_ && tree.parent[steps[column - 1]] == steps[column];
    if (joins) {
      const int width = supernodes_.back().width;
      const int new_rows = below + 1 - tree.below[steps[column - 1]];
      zeros += static_cast<double>(width) * new_rows;
      joins = width < max_width && (new_rows == 0 || zeros <= free_zeros + zero_share * width * (below + 0.5 * width));
    }
    if (!joins) {
      supernodes_.push_back({column, 0, 0, 0, 0});
      zeros = 0.0;
    }
    supernodes_.back().rows = ++supernodes_.back().width + below;
    supernode_of_[column] = size() - 1;
  }

  std::int64_t rows = 0, values = 0;
  for (Supernode& supernode : supernodes_) {
    supernode.rows_start = static_cast<int>(rows);
    // Kernels read past the end of a panel, where another thread must not be writing.
    if (supernode.first_column > twigs_) values += Panel::padding;
    supernode.values_start = static_cast<int>(values);
    rows += supernode.rows;
    values += static_cast<std::int64_t>(supernode.rows) * supernode.width;
  }
  if (values > std::numeric_limits<int>::max() / 2) throw std::bad_alloc();
  check.spend(20 * steps.size());
  check.resize(rows_, rows);
  values_ = static_cast<int>(values);
}

// Row by row, up the tree from each earlier neighbour, which leaves every list sorted.
void Supernodes::find_rows(const Graph& graph, const EliminationTree& tree, const std::vector<int>& steps,
                           LimitCheck& check) {
  std::vector<int> parent(size()), end(size()), reached_by(size(), -1);
  for (int k = 0; k < size(); ++k) {
    const Supernode& supernode = supernodes_[k];
    const int parent_step = tree.parent[steps[supernode.first_column + supernode.width - 1]];
    parent[k] = parent_step < 0 ? -1 : supernode_of_[column_of_node_[tree.order[parent_step]]];
    end[k] = supernode.rows_start;
  }
  for (int row = 0; row < tree.size(); ++row) {
    const int own = supernode_of_[row];
    rows_[end[own]++] = row;
    reached_by[own] = row;
    for (const int neighbour : graph[tree.order[steps[row]]]) {
      if (column_of_node_[neighbour] > row) continue;
      for (int k = supernode_of_[column_of_node_[neighbour]]; reached_by[k] != row; k = parent[k]) {
        rows_[end[k]++] = row;
        reached_by[k] = row;
        check.spend(4);
      }
    }
    check.spend(graph[tree.order[steps[row]]].size());
  }
}

void Supernodes::list_updates(LimitCheck& check) {
  const auto for_each_update = [&](auto visit) {
    for (int source = 0; source < size(); ++source) {
      const auto own_rows = rows(source);
      check.spend(4 * own_rows.size());
      for (int first = supernodes_[source].width, end = first; first < std::ssize(own_rows); first = end) {
        const int target = supernode_of_[own_rows[first]];
        while (end < std::ssize(own_rows) && supernode_of_[own_rows[end]] == target) ++end;
        visit(target, Update{source, first, end - first});
      }
    }
  };
  updates_.reset(size());
  for_each_update([this](int target, const Update&) { updates_.count(target); });
  updates_.allocate(check);
  for_each_update([this](int target, const Update& update) { updates_.add(target, update); });
}

}  // namespace conecut::ipm
