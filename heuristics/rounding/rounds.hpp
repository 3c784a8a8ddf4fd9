#pragma once

#include <cstdint>
#include <span>

#include "conecut/node.hpp"
#include "heuristics/fingerprints.hpp"
#include "heuristics/rounding/frame_pool.hpp"
#include "ipm/engine.hpp"

namespace conecut::heuristics::rounding {

/// The steps of conic rounding at one node, and what they have learned. A round solves one linear integer problem.
class Rounds {
 public:
  explicit Rounds(NodeView& node);
  Rounds(const Rounds&) = delete;
  Rounds& operator=(const Rounds&) = delete;

  /// Takes the first frames from the node's conic relaxation and from the incumbent.
  void begin();
  /// Searches inside the frames for a better point.
  void primal_round(std::int64_t work);
  /// Looks for frames unlike those of the pool.
  void diversify();
  /// Searches the frames' outer approximation, and raises the node's bound.
  void dual_round(std::int64_t work);

  /// Whether the node is proved to hold nothing much better than the incumbent.
  bool is_settled() const;
  int num_frames() const { return pool_.size(); }

 private:
  void learn_from(const SubproblemResult& result);
  void fix_and_relax(std::span<const double> x);
  const ipm::Solution& solve_conic(const Problem& problem, ipm::Bounds bounds);
  bool has_incumbent() const { return !node_.incumbent().empty(); }

  NodeView& node_;
  Problem problem_;  ///< under the node's bounds
  FramePool pool_;
  ipm::Engine engine_;
  Fingerprints assignments_;
  double objective_weight_ = 0.5;
  double bound_ = -infinity;
};

}  // namespace conecut::heuristics::rounding
