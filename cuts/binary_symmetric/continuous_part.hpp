#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "ipm/engine.hpp"
#include "presolve/structure/binary_symmetric/weak_coupling.hpp"

namespace conecut::cuts::binary_symmetric {

using presolve::binary_symmetric::CoupledCone;
using presolve::binary_symmetric::Form;
using presolve::binary_symmetric::WeakCoupling;

/// Forms that are nonnegative at every feasible point.
struct Linearizations {
  std::vector<Form> tangents;  ///< of the active cones of the strong quadratic equivalent
  Form symmetric_cut;          ///< the optimality cut, or the feasibility cut
  bool is_feasibility_cut = false;
};

/// The subproblem that is left when the room in each coupled cone is given, and the cuts from its multipliers.
///
/// A cut is a nonnegative sum of tangents, rows and bounds. The solve only chooses the weights and the points of
/// contact, so an inaccurate one gives a weaker cut, and never an invalid one.
class ContinuousPart {
 public:
  /// Both must outlive this.
  ContinuousPart(const Problem& problem, const WeakCoupling& coupling);

  /// For the binaries of x, which may be fractional.
  Linearizations linearize(std::span<const double> x, const std::function<bool()>& should_stop);
  std::int64_t work() const { return work_; }

 private:
  void add_coupled_cone(const CoupledCone& cone);
  const ipm::Solution& solve(bool for_feasibility, const std::function<bool()>& should_stop);
  Form tangent(int k, std::span<const double> dual) const;
  void add_other_constraints(const ipm::Point& duals, Form& sum) const;
  void add_bounds(Form& sum) const;

  const Problem& problem_;
  const WeakCoupling& coupling_;
  Problem part_;   // the coupled cones come first, in units of their radii
  int shortfall_;  // a column that adds to every room; zero but in the feasibility problem
  std::vector<Form> rooms_;
  ipm::Engine engine_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::cuts::binary_symmetric
