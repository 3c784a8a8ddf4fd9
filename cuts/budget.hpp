#pragma once

#include <cstdint>

#include "conecut/plugins.hpp"

namespace conecut::cuts {

/// Decides when a separator runs, and for how long. At the root it runs until it stops finding cuts. In the tree it
/// gets a share of the work on nodes, which shrinks with its rate of success, and where cuts did little at the root.
class Budget {
 public:
  static Option option();
  explicit Budget(const PluginOptions& options) : share_(options.number("effort")), forced_(options.forced()) {}

  /// The work allowed for a call at this node; zero to skip it.
  std::int64_t allowance(NodeView& node) const;
  /// Takes note of a call that has ended.
  void record(const NodeView& node, bool found_cuts);

 private:
  bool allows(NodeView& node) const;
  double gap_closed_at_root(const NodeView& node) const;

  double share_;
  bool forced_;
  int calls_ = 0;
  int successes_ = 0;
  int failures_in_a_row_ = 0;
  Effort at_root_;
  double first_bound_ = -infinity;  // at the root, before any cut
  double last_bound_ = -infinity;
};

}  // namespace conecut::cuts
