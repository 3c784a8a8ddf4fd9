#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "bcc/cut_pool/cuts.hpp"
#include "bcc/relaxation.hpp"
#include "lp/solver.hpp"

namespace conecut::bcc {

/// The tree's linear or quadratic program: permanent rows, and after them the cuts and tangents that come and go.
class NodeLp final : public LinearRelaxation {
 public:
  /// The solver holds `linear`, of which plugins see the first `visible_columns`. Cuts and bounds on a column that
  /// `is_absent` marks are left out; it may be empty.
  NodeLp(const Problem& linear, int visible_columns, std::unique_ptr<lp::Solver> solver, std::vector<bool> is_absent);

  lp::Solver& solver() { return *solver_; }
  const lp::Solver& solver() const { return *solver_; }
  bool can_hold(std::span<const Entry> terms) const;

  /// Takes the imposed bounds of a domain and the linear ones of the active cuts.
  void follow(const Domain& domain, const ActiveCuts& cuts);
  /// A row that stays for as long as it is of use. One that holds only under a local cut names that as its premise.
  void add_tangent(Row row, SharedCut premise = nullptr);
  /// Counts a solve against the tangents that it left slack.
  void age_tangents();
  /// Removes those that have long been slack, once they are many.
  void drop_old_tangents();
  std::vector<const Cut*> idle_cuts() const;

  /// The solves between these two leave no trace.
  void begin_trials() { in_trials_ = true; }
  void end_trials();

  /// The basis, with the tangents that it rests on.
  Shared<const SavedStart> saved_start();
  void resume(const SavedStart& start, const ActiveCuts& cuts);

  bool explain(bool uses_objective, Proof& proof) const;

  int num_rows() const override { return solver_->num_rows(); }
  RelaxationRow row(int index) const override;
  bool tableau_row(int column, std::vector<Entry>& weights) override;

 private:
  struct Extra {
    SharedCut row;
    SharedCut premise;
    bool is_active_cut = false;
    int age = 0;
  };
  struct Basis;

  void add(Extra extra);
  void follow_cuts(const ActiveCuts& cuts);
  void drop_snapshot();
  template <class Predicate>
  void remove_extras(Predicate is_unwanted);

  const Problem& linear_;
  int visible_columns_;
  std::unique_ptr<lp::Solver> solver_;
  std::vector<bool> is_absent_;
  std::vector<Extra> extras_;
  std::int64_t revision_ = 0;
  int old_tangents_ = 0;

  bool in_trials_ = false;
  bool differs_from_snapshot_ = false;
  int extras_in_snapshot_ = -1;

  std::vector<int> doomed_;
  std::vector<lp::Position> positions_;
};

}  // namespace conecut::bcc
