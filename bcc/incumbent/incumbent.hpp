#pragma once

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

#include "bcc/formulation.hpp"
#include "bcc/incumbent/objective_lattice.hpp"
#include "bcc/incumbent/solution_pool.hpp"
#include "options/settings.hpp"

namespace conecut::bcc {

/// Whether a point owes a part of its objective that matters to violating the constraints within their tolerance.
/// Duals or a bound can tell.
enum class Leaning { unknown, no, yes };

/// The best point so far, and the thresholds that follow from it. It is the only door for points: each is
/// rounded, and checked against the model. Those that the search finds must hold in natural units too.
class Incumbent {
 public:
  enum class Verdict {
    infeasible,
    rejected,  ///< by the check of what lies beyond the model
    no_better,
    doubtful,  ///< it passes the check, but it may lean on the tolerance
    accepted,
  };

  /// Says whether values of the variables satisfy the constraints beyond the model.
  using Check = std::function<bool(std::span<const double>)>;

  Incumbent(const Formulation& formulation, const Settings& settings);

  /// Call it before the first offer.
  void also_require(Check check) { check_ = std::move(check); }

  Verdict offer_columns(std::span<const double> columns, Leaning leaning = Leaning::no);
  Verdict offer_variables(std::vector<double> x) { return offer(std::move(x), {}); }
  /// Takes a point that has passed the checks of a copy of this incumbent.
  Verdict adopt(Solution point);
  /// Refuses points that do not beat `objective`, and prunes by it. Call it before the first offer.
  void require_below(double objective) { required_ = objective_limit_ = cutoff_ = objective; }
  void on_improvement(std::function<void()> callback) { on_improvement_ = std::move(callback); }

  bool exists() const { return objective_ < infinity; }
  double objective() const { return objective_; }
  /// In the original variables.
  const std::vector<double>& x() const { return x_; }
  std::span<const double> columns() const { return columns_; }
  const std::vector<Solution>& pool() const { return pool_.points(); }
  int pool_revision() const { return pool_.revision(); }
  int improvements() const { return improvements_; }

  /// No better point has an objective above this. What it rules out leaves no trace in the reported bound.
  double objective_limit() const { return objective_limit_; }
  /// A node whose bound reaches this is within the gap. Its bound still counts in the reported one.
  double cutoff() const { return cutoff_; }
  /// Whether a bound proves the incumbent optimal.
  bool is_proved_by(double bound) const;
  double round_up(double bound) const { return lattice_.round_up(bound); }

 private:
  Verdict offer(std::vector<double> x, std::span<const double> unpriced_columns);
  bool may_lean_on_tolerance(std::span<const double> columns, double objective) const;
  bool holds_in_conic_form(std::span<const double> x) const;
  double allowed_gap() const;
  double threshold() const { return std::min(pool_.threshold(), required_); }

  const Formulation& formulation_;
  const ConicForm& form_ = formulation_.form();
  const Problem& original_ = form_.problem();
  const Problem& reduced_ = formulation_.problem();
  const Settings& settings_;
  ObjectiveLattice lattice_;
  std::function<void()> on_improvement_;
  Check check_;
  SolutionPool pool_;
  std::vector<double> x_;
  std::vector<double> columns_;
  double required_ = infinity;
  double objective_ = infinity;
  double objective_limit_ = infinity;
  double cutoff_ = infinity;
  int improvements_ = 0;
};

}  // namespace conecut::bcc
