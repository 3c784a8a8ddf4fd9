#pragma once

#include <memory>
#include <vector>

#include "bcc/nodes/node.hpp"
#include "bcc/nodes/pseudocosts.hpp"

namespace conecut::bcc {

/// What a search needs in order to go on with a tree that another one began.
struct Knowledge {
  Shared<Step> root = nullptr;       ///< null until the root has been processed
  std::vector<SharedCut> cuts = {};  ///< the global ones in force
  Pseudocosts pseudocosts{};
};

/// What one thread has lately learnt that holds in the whole tree, for the points that beat its own.
struct News {
  std::vector<Solution> points;
  std::vector<Pseudocosts::Observation> gains;
  std::vector<SharedCut> cuts;
  std::vector<std::vector<BoundChange>> clauses;
};

}  // namespace conecut::bcc
