#pragma once

#include <cstdint>

#include "bcc/nodes/active_node.hpp"

namespace conecut::bcc {

/// The policy of a node's rounds of cuts: when to stop, how many cuts to take, and when to consult the pool.
class CutLoop {
 public:
  CutLoop(const Context& context, ActiveNode& node) : context_(context), node_(node) {}

  /// Called once after each solve of the node.
  bool wants_round();
  /// Whether this node goes without the cuts that nobody has asked for, since they have gained too little of late.
  bool is_resting() const { return is_resting_; }
  void begin_round();
  /// Returns whether the relaxation is worth solving again.
  bool end_round();
  void finish();
  /// Called when the root's heuristics have shown the gap. Drops the long cuts if all cuts closed little of it.
  void review_root();

 private:
  bool is_root() const { return node_.step()->depth == 0; }
  bool obeys_cuts() const;
  void record_share();
  bool pool_is_affordable() const;

  Context context_;
  ActiveNode& node_;
  double first_objective_ = -infinity;
  double last_objective_ = -infinity;
  double usual_share_ = 0.5;  // of the way to the cutoff, that the cuts of a node close
  bool is_resting_ = false;
  bool took_cuts_ = false;
  int rests_ = 0;
  int stalls_ = 0;
  int trail_before_ = 0;
};

}  // namespace conecut::bcc
