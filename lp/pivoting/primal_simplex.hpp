#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lp/basis.hpp"
#include "lp/pivoting/progress.hpp"

namespace conecut::lp {

/// The primal simplex method with Devex pricing, from a feasible vertex. It widens bounds to stay feasible and to
/// escape degeneracy, and puts them back at the end, which may leave the dual simplex some violations to mend.
class PrimalSimplex {
 public:
  PrimalSimplex(const ScaledProblem& problem, Basis& basis, Progress& progress)
      : problem_(problem), basis_(basis), vertex_(basis.vertex()), progress_(progress) {}

  Status run(double dual_tolerance);
  /// After `unbounded`: scaled, by columns, and checked against the rows, the bounds and the costs.
  std::span<const double> ray() const { return ray_; }

  /// Makes a variable basic for good, keeping the vertex feasible if it is. Variables without bounds stay basic.
  /// Returns the variable that left, or -1 if there was no safe pivot.
  int force_in(int entering);

 private:
  struct Block {
    int variable = -1;
    double entry = 0.0;  // of the column
    double step = infinity;
  };

  int choose_entering(double dual_tolerance) const;
  std::optional<Status> iterate(int entering);
  Block find_block(double direction, double smallest_pivot) const;
  bool pivot(int entering, double direction, const Block& block);
  void update_weights(int entering, int leaving, double entry);
  bool find_ray(int entering, double direction);
  std::optional<Status> handle_trouble(int entering);
  void widen_bounds(double width);
  void restore_bounds();

  const ScaledProblem& problem_;
  Basis& basis_;
  Vertex& vertex_;
  Progress& progress_;
  std::vector<double> weights_;
  std::vector<double> ray_;
  int stalled_ = 0;
  int troubles_ = 0;
};

}  // namespace conecut::lp
