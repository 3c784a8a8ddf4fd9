#pragma once

#include "conecut/plugins.hpp"
#include "ipm/engine.hpp"

namespace conecut::heuristics {

/// Looks for a solution of the relaxation that uses so few binaries that all of them can be rounded up.
///
/// Rounding can cut every path through a design, which shows only when little is left to decide. Here no bound
/// moves, so each problem stays feasible: a binary that had the value v costs a further weight / (v + epsilon), the
/// slope of a logarithm, and the weight grows until the binaries in use fit (Candes, Wakin and Boyd, 2008).
class Thinning {
 public:
  /// On success it leaves a trial open, in which those binaries are on.
  bool switch_on_support(NodeView& node);

 private:
  ipm::Engine engine_;
};

}  // namespace conecut::heuristics
