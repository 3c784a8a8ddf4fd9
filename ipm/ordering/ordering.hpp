#pragma once

#include <vector>

#include "ipm/factor/ceiling.hpp"
#include "ipm/factor/pattern.hpp"

namespace conecut::ipm {

/// An order of elimination, and the shape of the factor that it gives. All but `order` is indexed by step.
struct EliminationTree {
  std::vector<int> order;   ///< the node eliminated at each step
  std::vector<int> parent;  ///< -1 at a root
  std::vector<int> below;   ///< the count of nonzeros under the pivot
  double nonzeros = 0.0;
  double flops = 0.0;

  int size() const { return static_cast<int>(order.size()); }
  /// Computes the rest from `order`. Returns false, perhaps early, for a factor above the ceiling.
  bool grow(const Graph& graph, Ceiling ceiling, LimitCheck& check);
  /// The steps with subtrees together, and each parent right after its child with the longest column.
  std::vector<int> postorder() const;
};

/// Finds fill-reducing orders, and remembers the one for the largest matrix so far. A node's matrix is mostly a part
/// of the root's, and the root's order restricted to that part cannot give more fill than it did at the root.
/// A few new nodes go before or after that order.
class Ordering {
 public:
  /// Null when no order was found whose factor is under the ceiling. The tree is valid until the next call.
  const EliminationTree* find(const Graph& graph, const std::vector<int>& labels, Ceiling ceiling, LimitCheck& check);

 private:
  bool find_new_order(const Graph& graph, Ceiling ceiling, LimitCheck& check);
  bool adapt_known_order(const Graph& graph, const std::vector<int>& labels);
  void remember(const std::vector<int>& labels);

  EliminationTree tree_;
  std::vector<int> step_of_label_;
  int known_size_ = 0;
  double known_flops_ = 0.0;
  // Of the last search that failed, which is not repeated for a graph much like it.
  double failed_edges_ = infinity;
  Ceiling failed_ceiling_;
};

}  // namespace conecut::ipm
