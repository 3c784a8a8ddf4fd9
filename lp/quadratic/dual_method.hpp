#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "lp/quadratic/working_set.hpp"
#include "lp/scaled_problem.hpp"
#include "lp/solver.hpp"

namespace conecut::lp {

/// The dual active-set method for  min cost'x + x'Px / 2  on a scaled problem, with P positive semidefinite.
class DualMethod {
 public:
  /// Over the columns and then the rows. A nonbasic variable whose side is infinite rests at some finite value.
  struct Iterate {
    std::vector<double> primal, dual, lower, upper, tolerance;
    std::vector<Position> position;
    std::vector<double> gradient;  ///< of the objective, as of the last refresh
    double objective = 0.0;        ///< of the dual problem
    /// Whether the equations hold, and the duals have the right signs.
    bool is_current = false;
  };

  /// All must outlive it.
  DualMethod(const ScaledProblem& problem, std::span<const double> cost, const Matrix& hessian,
             const std::function<bool()>& should_stop);

  /// The result is yet to be proved. At `infeasible`, ray() has the duals. It never finds a problem unbounded.
  Status run(double cutoff, std::int64_t iteration_limit);
  /// For when a result had no proof.
  void start_afresh();

  const Iterate& iterate() const { return iterate_; }
  double ray(int variable) const { return sign_ * entering_.dual[variable]; }
  void compute_gradient();

  // These follow the problem.
  void load_bounds(int variable);
  void add_row();
  void remove_rows(std::span<const int> rows, std::span<const int> new_rows);

  void set_positions(std::span<const Position> positions);
  void save();
  void restore();
  void discard() { set_.discard(); }

  std::int64_t iterations() const { return iterations_; }
  std::int64_t work() const { return work_ + set_.work(); }

 private:
  enum class Step { done, infeasible, cutoff, inaccurate };
  struct Block {
    int variable = -1;
    double step = infinity;
  };

  int size() const { return static_cast<int>(iterate_.primal.size()); }
  void follow_set();
  void rest(int v, bool prefers_upper);
  bool refresh();
  double compute_residuals();
  bool restore_dual_feasibility();
  double dual_violation(int v, double dual) const;
  bool rests_far_out(int v) const;
  bool move_further_out();
  int most_violated();
  Step satisfy(int variable, double cutoff);
  Block ratio_test();
  bool keeps_dual_feasibility(double step, double shift);
  void move(const Direction& direction, double step);

  const ScaledProblem& problem_;
  std::span<const double> cost_;
  const Matrix& hessian_;
  const std::function<bool()>& should_stop_;
  int columns_;
  WorkingSet set_;
  Iterate iterate_, saved_;
  Direction entering_, leaving_;
  double sign_ = 1.0;  // of the step along entering_
  std::vector<Entry> residuals_, candidates_;
  std::vector<char> is_basic_;
  std::int64_t iterations_ = 0, work_ = 0, next_poll_ = 0;
};

}  // namespace conecut::lp
