#pragma once

#include <cstdint>
#include <vector>

#include "proof/safe_bound.hpp"
#include "relaxations/cardinality/envelope.hpp"
#include "relaxations/cardinality/small_cholesky.hpp"

namespace conecut::bcc::cardinality {

/// Minimises over a box, the rows and the cones' envelopes, by Newton steps on the items that are off their bounds.
/// It needs a start near the solution. Its bound comes from tangents, so it holds whether or not the steps converge.
class Newton {
 public:
  enum class Status { solved, cutoff, failed };

  /// Where a solve starts, and where it ended.
  struct Point {
    Vector x;
    Vector multipliers;  ///< of the cones, the rows, and the row of the slots; positive at an upper side
  };

  explicit Newton(const Form& form);

  Gram& gram(int index) { return grams_[index]; }
  Point& point() { return point_; }

  /// A point that is not exact is solved only to `accuracy` times its distance from the cutoff.
  Status solve(const Box& box, double cutoff, double accuracy);
  proof::ProvedBound bound() const { return bound_; }
  /// Whether the nonzeros of the last point fit in the slots, and the envelopes agree there with the cones.
  bool is_exact(const Box& box) const;
  std::int64_t work() const;

 private:
  /// A constraint, linearised at the point.
  struct Tangent {
    Vector gradient;
    double lower = -infinity;
    double upper = infinity;
    double value = 0.0;
    int side = 0;  // at which a step holds it: -1, 1, or 0 for neither
  };

  bool enter_box(const Box& box);
  void linearise(const Box& box);
  bool has_lost_digits() const;
  proof::ProvedBound prove_bound(const Box& box);
  bool is_feasible() const;
  void choose_free(const Box& box, int entering);
  void factorize(double caution);
  bool find_multipliers();
  bool is_held(int tangent) const { return holds_cones_ && tangent < std::ssize(envelopes_); }
  void solve_binding();
  bool restrain_cones();
  bool step(const Box& box, double overshoot);
  double& product(int row, int column) { return products_[row * (tangents_.size() + 1) + column]; }

  const Form& form_;
  std::vector<Gram> grams_;
  std::vector<Envelope> envelopes_;
  std::vector<Tangent> tangents_;
  Point point_;
  Point best_;
  proof::ProvedBound bound_;
  // What keeps the bound from the objective of the point: the constraints' residuals, and the reduced costs.
  double slackness_ = 0.0;
  double descent_ = 0.0;
  bool holds_cones_ = false;
  std::int64_t work_ = 0;

  proof::Lagrangian lagrangian_;  // of the tangents
  std::span<const double> reduced_costs_;
  Vector curvatures_;  // the weights of the cones in the Hessian
  std::vector<int> support_;
  std::vector<int> free_;
  std::vector<Entry> attractive_;
  SmallCholesky hessian_;
  SmallCholesky schur_;
  Vector products_;  // of the further rows of hessian_
  Vector changes_;   // of the multipliers
  std::vector<int> binding_;
};

}  // namespace conecut::bcc::cardinality
