#pragma once

#include <span>
#include <vector>

#include "conecut/problem.hpp"
#include "warmstart/frames.hpp"

namespace conecut::heuristics::conic_rounding {

/// Two opposite extreme rays of a cone. The cones are self-dual, so each ray is also the normal of a tangent plane.
struct Frame {
  std::vector<double> plus;
  std::vector<double> minus;
};

/// The distinct Jordan frames met so far, for each cone of a problem.
class FramePool {
 public:
  explicit FramePool(const Problem& problem) : problem_(problem), frames_(problem.cones.size()) {}

  /// Adds the frames of a point, inside the cones or not. Where it is at an apex, its duals decide.
  /// Either the values or the duals may be empty.
  void add(const ipm::Point& point);
  void add(std::span<const double> x);

  const Problem& problem() const { return problem_; }
  const std::vector<Frame>& of(int cone) const { return frames_[cone]; }
  /// The count over all cones.
  int size() const { return size_; }

 private:
  void add_parabola_frame(int cone, std::span<const double> x);
  void insert(int cone, Frame frame);

  const Problem& problem_;
  std::vector<std::vector<Frame>> frames_;
  int size_ = 0;
};

}  // namespace conecut::heuristics::conic_rounding
