#pragma once

#include <cstdint>
#include <vector>

#include "proof/safe_bound.hpp"
#include "relaxations/cardinality/envelope.hpp"
#include "relaxations/cardinality/small_cholesky.hpp"

namespace conecut::bcc::cardinality {

/// Minimises over a box, the rows and the cones' envelopes, by Newton steps on the pieces that are off their bounds.
/// It needs a start near the solution. Its bound comes from tangents, so it holds whether or not the steps converge.
class Newton {
 public:
  enum class Status { solved, cutoff, failed };

  /// Where a solve starts, and where it ended.
  struct Point {
    Vector x;
    Vector multipliers;  ///< of the cones and then the rows; positive at an upper side
  };

  explicit Newton(const Form& form, LimitCheck check = {});

  Gram& gram(int index) { return grams_[index]; }
  Point& point() { return point_; }
  /// Follows a change of the form's rows, of which so many stayed.
  void renew_rows(std::size_t kept);

  /// A point that is not exact is solved only to `accuracy` times its distance from the cutoff. Slow steps go
  /// on beyond the usual number while they have taken less than `spare_work`.
  Status solve(const Box& box, double cutoff, double accuracy, std::int64_t spare_work = 0);
  proof::ProvedBound bound() const { return bound_; }
  /// Of the last point.
  const Support& support() const { return support_; }
  /// Whether its nonzeros fit in the slots and have paid their prices, and the envelopes agree there with the cones.
  bool is_exact() const { return is_exact_; }
  /// By item: the reduced costs of the switches, after a solve. Returns false if there are none.
  bool find_switch_costs(const Box& box, Vector& costs);
  std::int64_t work() const;

 private:
  /// A constraint, linearised at the point.
  struct Tangent {
    Vector gradient;
    double lower = -infinity;
    double upper = infinity;
    double value = 0.0;
    int side = 0;          // at which a step holds it: -1, 1, or 0 for neither
    bool is_seen = false;  // by the steps

    double violation() const;
  };

  bool enter_box(const Box& box);
  void project_switches(const DenseRow& row, const Box& box, Vector& gradient) const;
  void refill(int item, const Box& box);
  void linearise(const Box& box);
  void charge_prices(const Box& box);
  bool fits_in_slots(const Box& box);
  bool see_violated_rows();
  proof::ProvedBound prove_bound(const Box& box);
  bool is_feasible() const;
  void choose_free(const Box& box, int entering);
  Interval damp_hessian();
  void factorize(double caution);
  bool find_multipliers();
  // These take a place among the seen tangents, of which the cones are the first.
  bool is_held(int place) const { return holds_cones_ && place < std::ssize(envelopes_); }
  Tangent& tangent_at(int place) { return tangents_[seen_[place]]; }
  double& multiplier_at(int place) { return point_.multipliers[seen_[place]]; }
  void solve_binding();
  bool restrain_cones();
  bool step(const Box& box, double overshoot);
  double spread_of(int piece) const { return form_.spreads[form_.pieces[piece].item]; }
  double& product(int row, int column) { return products_[row * (seen_.size() + 1) + column]; }

  const Form& form_;
  LimitCheck check_;
  std::vector<Gram> grams_;
  std::vector<Envelope> envelopes_;
  std::vector<Tangent> tangents_;
  std::vector<int> seen_;  // the tangents that the steps know of
  int square_ = -1;        // the first cone that is not a norm
  Vector cost_;
  Point point_;
  Point best_;
  proof::ProvedBound bound_;
  // What keeps the bound from the objective of the point: the constraints' residuals, and the reduced costs.
  double slackness_ = 0.0;
  double descent_ = 0.0;
  double rounding_error_ = 0.0;
  bool holds_cones_ = false;
  bool is_exact_ = false;
  bool bound_is_of_point_ = false;
  std::int64_t work_ = 0;

  proof::Lagrangian lagrangian_;  // of the tangents
  std::span<const double> reduced_costs_;
  Vector curvatures_;  // the weights of the cones in the Hessian
  Support support_;
  std::vector<int> tallies_;
  std::vector<int> free_;
  std::vector<Entry> attractive_;
  SmallCholesky hessian_;
  SmallCholesky schur_;
  Vector dampings_;
  Vector products_;  // of the further rows of hessian_
  Vector changes_;   // of the multipliers
  std::vector<int> binding_;
};

}  // namespace conecut::bcc::cardinality
