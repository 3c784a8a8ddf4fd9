#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "lp/simplex.hpp"
#include "warmstart/frames.hpp"

namespace conecut::warmstart {

/// The positions of the columns, then of the rows.
using Basis = std::vector<lp::Position>;

/// One of Cay's two rounding problems, which fix the Jordan frames and leave an LP in the Jordan values.
///
/// The primal one keeps each cone's vector between its two rays, so its points are feasible. The dual one does the
/// same to each cone's dual. It is solved as its own dual, in which the two rays are tangents of the cone.
class RoundingLp {
 public:
  RoundingLp(Side side, const Problem& problem, std::function<bool()> should_stop, const LimitCheck& check = {});

  /// `basis` may be one of another size, and is then ignored.
  void set_frames(const Frames& frames, const Basis& basis);
  lp::Status solve(ipm::Bounds bounds, const lp::Limits& limits);

  /// Of the primal side.
  void write_point(ipm::Point& point) const;
  /// Of the dual side: a solution or a Farkas ray of the cone problem's dual.
  void write_duals(const Frames& frames, ipm::Point& point) const;
  Basis basis() const;
  const lp::Simplex& simplex() const { return simplex_; }
  std::int64_t work() const { return simplex_.work() + own_work_; }

 private:
  void add_tangent(const Cone& cone, std::span<const double> ray);
  void add_ray_sums(int cone, const Frames& frames);

  Side side_;
  const Problem& problem_;
  LimitCheck check_;  // for setting up, which cannot end with a partial result
  lp::Simplex simplex_;
  std::vector<Entry> terms_;
  std::vector<double> sums_;  // zero between calls
  std::int64_t own_work_ = 0;
};

}  // namespace conecut::warmstart
