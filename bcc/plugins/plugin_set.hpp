#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "conecut/plugins.hpp"
#include "conecut/result.hpp"

namespace conecut::bcc {

/// What a plugin has cost and found.
struct PluginAccount {
  std::string name;
  PluginStats stats = {};
  std::int64_t work = 0;
};

template <class Kind>
struct Installed {
  std::unique_ptr<Kind> plugin;
  PluginAccount account;
};

/// One thread's plugins, each kind in the order in which it is called.
struct PluginSet {
  Installed<BranchingRule> branching_rule;
  Installed<NodeSelector> node_selector;
  std::vector<Installed<Separator>> separators;
  std::vector<Installed<Heuristic>> heuristics;
  std::vector<Installed<Propagator>> propagators;
  std::vector<Installed<EventListener>> listeners;
};

}  // namespace conecut::bcc
