#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "certify/preparation/propagator.hpp"
#include "certify/search/branching.hpp"

namespace conecut::certify {

/// Shows that no point meets the ledger's cutoff, depth first: with the cutoff known, no other order has fewer nodes.
/// Where it cannot, it leaves a case with the best bound that it can show.
class Search {
 public:
  struct Settings {
    std::function<bool()> should_stop;
    std::int64_t node_limit;
    /// Once a case is left below the cutoff, the others need come only within this of its bound.
    double slack;
    /// Is shown the columns of each relaxed solution that beats the cutoff with whole integers.
    std::function<void(std::span<const double>)> on_point;
  };

  Search(Formulation& formulation, Settings settings);

  /// Ends with the ledger's case closed. Given a bound on the way to the cutoff, it proves that and others near it in
  /// stages, so that a stop loses only the last.
  void run(std::optional<double> milestone);

  std::int64_t nodes() const { return nodes_; }
  bool was_stopped() const { return was_stopped_; }

 private:
  static constexpr double whole_tolerance = 1e-6;

  bool must_stop();
  /// Closes the present case.
  void explore();
  /// Nothing if the case is closed.
  std::optional<Child> process(const std::optional<Child>& origin);
  // These two give nothing if the node is to be solved again, unless it is closed.
  std::optional<Child> process_by_lp(const std::optional<Child>& origin);
  std::optional<Child> process_by_ipm(const std::optional<Child>& origin);
  /// Whether the outer approximation has proved dearer than so many interior-point solves.
  bool lp_is_dearer(double solves) const;
  void strengthen_root();
  bool cut_in_tree();

  /// Returns whether the relaxation has a solution, which it lacks once the case is closed.
  bool solve();
  bool solve_with_tangents(int most_rounds, double tolerance);
  bool solve_cones();
  bool close_by(const Reason& reason, Ledger::Assuming assuming);
  bool fix_by_reduced_costs();
  std::vector<int> fractional(std::span<const double> x, double tolerance = whole_tolerance) const;
  bool has_left_its_bounds(std::span<const double> x) const;
  std::optional<Child> settle_integral();
  std::optional<Child> branch_on_guard() const;
  Child split_at(int column, double value) const;
  void record_bound(const Reason& reason, Ledger::Assuming assuming);
  void give_up();

  double cutoff() const;

  Formulation& formulation_;
  Ledger& ledger_;
  Settings settings_;
  Propagator propagator_;
  Relaxation relaxation_;
  Brancher brancher_;
  double target_ = infinity;  // a case may be left at this bound
  std::optional<Reason> last_reason_;
  std::vector<double> conic_x_;
  std::int64_t nodes_ = 0;
  std::int64_t wide_branchings_ = 0;
  std::int64_t next_cuts_ = 0;  // the node at which to cut again
  double mean_share_of_cuts_ = 0.2;
  double ipm_work_ = infinity;  // of the root's solve
  bool uses_ipm_ = false;
  bool was_stopped_ = false;
};

}  // namespace conecut::certify
