#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "ipm/engine.hpp"
#include "presolve/structure/binary_symmetric/weak_coupling.hpp"

namespace conecut::cuts::binary_symmetric {

using presolve::binary_symmetric::CoupledCone;
using presolve::binary_symmetric::WeakCoupling;

/// Forms that are nonnegative at every feasible point.
struct Linearizations {
  std::vector<Affine> tangents;  ///< of the active cones of the strong quadratic equivalent
  Affine symmetric_cut;          ///< the optimality cut, or the feasibility cut
  bool is_feasibility_cut = false;
  /// The symmetric cut again, as the slacks times these multipliers, plus the form. A slack's unit is its radius
  /// squared.
  std::vector<Entry> multipliers;
  Affine beside_slacks;
};

/// The subproblem that is left when the slack in each coupled cone is given, and the cuts from its multipliers.
///
/// A cut is a nonnegative sum of tangents, rows and bounds. The solve only chooses the weights and the points of
/// contact, so an inaccurate one gives a weaker cut, and never an invalid one.
class ContinuousPart {
 public:
  /// Both must outlive this.
  ContinuousPart(const Problem& problem, const WeakCoupling& coupling);

  /// Bounds for the cuts to use in place of the problem's own, such as those from propagation.
  void assume_bounds(std::span<const double> lower, std::span<const double> upper);
  /// For the binaries of x, which may be fractional. A smaller slack is raised to the least for the solve.
  Linearizations linearize(std::span<const double> x, const std::function<bool()>& should_stop,
                           double least_slack = -infinity);
  std::int64_t work() const { return work_; }

 private:
  void add_coupled_cone(const CoupledCone& cone);
  const ipm::Solution& solve(bool for_feasibility, const std::function<bool()>& should_stop);
  Affine contact_plane(int k, std::span<const double> dual) const;
  void add_other_constraints(const ipm::Point& duals, Affine& sum) const;
  void add_bounds(Affine& sum) const;

  const Problem& problem_;
  const WeakCoupling& coupling_;
  Problem part_;   // the coupled cones come first, in units of their radii
  int shortfall_;  // a column that adds to every slack; zero but in the feasibility problem
  std::vector<Affine> slacks_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  ipm::Engine engine_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::cuts::binary_symmetric
