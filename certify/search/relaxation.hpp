#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "certify/preparation/formulation.hpp"
#include "ipm/engine.hpp"
#include "lp/simplex.hpp"

namespace conecut::certify {

/// The linear outer approximation of a formulation, with the reason behind each row. Columns are the ledger's.
class Relaxation {
 public:
  struct Row : Constraint {
    enum class Origin { formulation, tangent, cut };
    Origin origin = Origin::formulation;
    int level = 0;  ///< it goes when the case at this depth ends
    int age = 0;    ///< nodes since it was last tight
  };

  Relaxation(const Formulation& formulation, std::function<bool()> should_stop);

  /// Under the ledger's bounds. It may stop once the objective reaches the cutoff.
  lp::Status solve(double cutoff);
  /// Of the last solve.
  double objective() const { return lp_->objective(); }
  std::span<const double> x() const { return x_; }
  double reduced_cost(int column) const { return lp_->reduced_costs()[place_[column]]; }
  /// The duals, which bound the objective's column or are a contradiction.
  Reason reason(lp::Status status) const;

  /// The cones themselves, by an interior-point solve. Adds the cuts of its duals if asked to.
  struct ConicSolution {
    Reason reason;
    std::vector<double> x;  ///< empty unless it is optimal
    double objective = 0.0;
  };
  std::optional<ConicSolution> solve_cones(double cutoff, bool adds_cuts, double tolerance = 1e-9);

  /// Of the last such solve.
  bool takes_all_cones() const { return takes_all_cones_; }

  /// Adds a ray of a cone as a row.
  bool add_tangent(const WorkingCone& cone, Ray ray);
  void add_cut(int id, Row::Origin origin);
  /// Removes the rows that have long been slack. It ends the last solve's result.
  void purge(int greatest_age);
  void age_rows();
  /// After the ledger has left a case.
  void drop_local_rows();

  // Trials of one bound each, from the last solve.
  void begin_trials() { lp_->save(); }
  lp::Status try_bound(BoundChange bound, lp::Limits limits);
  void undo_trial() { lp_->restore(); }
  void end_trials() { lp_->discard(); }

  std::span<const int> integers() const { return integers_; }
  std::span<const Row> rows() const { return rows_; }
  double row_value(int row) const { return lp_->row_values()[row]; }
  bool tableau_row(int column, std::vector<Entry>& weights) { return lp_->tableau_row(place_[column], weights); }
  std::int64_t work() const { return lp_->work() + conic_work_; }
  std::int64_t conic_work() const { return conic_work_; }

 private:
  void choose_objective_row();
  void place_columns();
  std::vector<Entry> placed(const std::vector<Entry>& terms) const;
  void add(Row row);
  void add_guarded_rows();
  void remove_if(const std::function<bool(int)>& goes);
  void add_objective(Reason& reason) const;
  void read(std::span<const double> placed_values, std::vector<double>& x) const;

  const Formulation& formulation_;
  Ledger& ledger_;
  std::function<bool()> should_stop_;
  const Constraint* objective_row_ = nullptr;  // whose terms are the costs; without one, the objective is a column
  double objective_multiplier_ = 0.0;
  Problem frame_;                     // the columns and their costs
  std::vector<int> place_, columns_;  // of the ledger's columns in the LP, and back
  std::vector<int> integers_;
  std::optional<lp::Simplex> lp_;
  std::vector<Row> rows_;
  std::vector<char> is_in_force_;  // by guarded row
  std::vector<double> x_;
  ipm::Engine engine_;
  std::int64_t conic_work_ = 0;
  bool takes_all_cones_ = false;
};

}  // namespace conecut::certify
