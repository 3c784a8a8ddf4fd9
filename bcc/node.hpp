#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bcc/cuts.hpp"
#include "bcc/relaxation.hpp"
#include "conecut/plugins.hpp"

namespace conecut::bcc {

/// What a node adds to its parent. Descendants share it, and the last of them frees it.
struct Step {
  /// Most steps have none of these, so they are kept out of line.
  struct Extras {
    std::optional<Row> branching_row;
    std::vector<BoundChange> deductions;  ///< those that propagation would not find again
    std::vector<Cut> cuts;
  };

  ~Step() {
    // Freeing a long chain by recursion would overflow the stack.
    while (parent && parent.use_count() == 1) parent = std::shared_ptr<Step>(std::move(parent->parent));
  }

  Extras& ensure_extras() {
    if (!extras) extras = std::make_unique<Extras>();
    return *extras;
  }

  std::shared_ptr<Step> parent;
  std::unique_ptr<Extras> extras;
  BoundChange branching{.column = -1};  ///< no column at the root, and after a branching on a row
  int depth = 0;
  std::int64_t number = 0;  ///< in the order in which nodes are done
};

/// An open node.
struct Node {
  std::shared_ptr<Step> step;
  double bound = -infinity;
  // For the pseudocosts. The distance is zero when there is nothing to learn from this node.
  double parent_objective = -infinity;
  double distance = 0.0;
  std::shared_ptr<const Memento> memento = nullptr;
};

/// A new node, with what a node selector is told of it.
struct Child {
  Node node;
  OpenNode summary;
};

}  // namespace conecut::bcc
