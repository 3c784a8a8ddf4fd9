#pragma once

#include <cstdint>

#include "conecut/plugins.hpp"

namespace conecut::heuristics {

/// A heuristic's account. It earns a share of the work on nodes, and less with each attempt that finds nothing.
/// One that closes a good part of the gap gets its work back. An attempt may overdraw the account, and the next one
/// waits until the debt is paid.
class Budget {
 public:
  static Option option(double share) {
    return Option::real("effort", share, 0, infinity, "Work for this heuristic, as a share of the work on nodes.");
  }
  /// After `patience` failures in a row, the share is halved.
  Budget(const PluginOptions& options, int patience)
      : share_(options.number("effort")), forced_(options.forced()), patience_(patience) {}

  /// Calls `search` if the account holds at least `deposit`. Saying no takes constant time.
  template <class Search>
  void attempt(NodeView& node, double deposit, Search search) {
    if (!open_attempt(node, deposit)) return;
    const double objective_before = node.incumbent_objective();
    const std::int64_t work_before = node.effort().plugin;
    search();
    close_attempt(node, objective_before, node.effort().plugin - work_before);
  }

  /// The work that the running attempt may still do.
  std::int64_t left(const NodeView& node) const { return ceiling_ - node.effort().plugin; }
  /// Lets the running attempt go further into debt.
  void extend(std::int64_t work) { ceiling_ += forced_ ? 0 : work; }
  /// Long loops ask this.
  bool must_stop(const NodeView& node) const { return left(node) <= 0 || node.should_stop(); }

 private:
  bool open_attempt(const NodeView& node, double deposit);
  void close_attempt(const NodeView& node, double objective_before, std::int64_t work);

  double share_;
  bool forced_;
  int patience_;
  std::int64_t failures_ = 0;
  double earned_ = 0.0;
  double root_bound_ = -infinity;
  std::int64_t root_work_ = 0;
  std::int64_t counted_node_work_ = 0;
  std::int64_t ceiling_ = 0;
};

}  // namespace conecut::heuristics
