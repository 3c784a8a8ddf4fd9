#pragma once

#include <vector>

#include "conecut/plugins.hpp"

namespace conecut::heuristics {

/// Rounds each fractional column in a direction that no constraint objects to, where all have one.
class LockRounding final : public Heuristic {
 public:
  void search(NodeView& node) override;

 private:
  struct Locks {
    bool down = false;
    bool up = false;
  };
  void find_locks(const Problem& problem);

  std::vector<Locks> locks_;
};

}  // namespace conecut::heuristics
