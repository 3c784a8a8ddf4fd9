#pragma once

#include <optional>
#include <vector>

#include "lp/basis.hpp"
#include "lp/certificate.hpp"
#include "lp/pivoting/progress.hpp"
#include "lp/pivoting/ratio_test.hpp"
#include "lp/pivoting/shortlist.hpp"

namespace conecut::lp {

/// The dual simplex method with steepest-edge pricing. It shifts costs to stay dual feasible, so `optimal` and `cutoff`
/// speak of the shifted problem. `infeasible` comes with a checked ray in the certificate.
class DualSimplex {
 public:
  DualSimplex(const ScaledProblem& problem, Basis& basis, Certificate& certificate, Progress& progress)
      : problem_(problem), basis_(basis), vertex_(basis.vertex()), certificate_(certificate), progress_(progress) {}

  /// The vertex must be dual feasible. The cutoff is scaled.
  Status run(double cutoff);

  /// Flips the variables that have a bound to flip to. Returns whether that made the vertex dual feasible.
  bool flip_to_feasibility();
  void shift_to_feasibility();
  /// Moves the costs of the nonbasic variables a little to the feasible side, which breaks ties in the ratio test.
  void perturb();

  /// The variables whose tolerance was widened, since no pivot could mend their tiny violation. The caller clears it.
  std::vector<int>& tolerated() { return tolerated_; }

 private:
  int choose_leaving();
  std::optional<Status> iterate(int leaving);
  std::optional<Status> handle_dead_end(int leaving);
  std::optional<Status> handle_unstable_pivot(int leaving);
  void update_weights(int entering, int leaving, double pivot);
  void watch_for_stall(double gain);
  void refresh();

  const ScaledProblem& problem_;
  Basis& basis_;
  Vertex& vertex_;
  Certificate& certificate_;
  Progress& progress_;
  RatioTest ratio_test_;
  Shortlist shortlist_;
  std::vector<int> tolerated_;
  double objective_ = 0.0;
  int stalled_ = 0;
  int troubles_ = 0;
};

}  // namespace conecut::lp
