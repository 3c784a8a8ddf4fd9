#pragma once

#include <memory>
#include <vector>

#include "bcc/context.hpp"
#include "relaxations/cardinality/newton.hpp"
#include "relaxations/cardinality/switch_values.hpp"
#include "relaxations/conic/ipm_relaxation.hpp"

namespace conecut::bcc {

/// Solves the nodes of a problem in cardinality::Form on their few nonzero columns. The interior-point engine gives
/// the first start, and stands in when Newton's method fails, or its solution breaks a cut that the form cannot hold.
class CardinalityRelaxation final : public Relaxation {
 public:
  CardinalityRelaxation(const Context& context, const ActiveCuts& cuts, Stats& stats);

  RelaxedSolution solve(const Domain& domain, double cutoff, Accuracy accuracy) override;

  void begin_trials() override {
    before_trials_ = newton_.point();
    in_trials_ = true;
  }
  void end_trials() override {
    newton_.point() = before_trials_;
    newton_.point().multipliers.resize(form_.cones.size() + form_.rows.size());
    in_trials_ = false;
  }
  Shared<const SavedStart> saved_start() override;
  void resume(const SavedStart& start) override;
  std::int64_t work() const override { return newton_.work() + conic_.work() + own_work_; }

 private:
  struct Stored;
  struct HeldCut {
    SharedCut cut;
    std::size_t first_row = 0;  // of the form
  };

  void review() const;
  void take_cuts();
  bool cuts_refute(const Domain& domain);
  void take_box(const Domain& domain);
  RelaxedSolution solve_conic(const Domain& domain, double cutoff, Accuracy accuracy);
  cardinality::Vector sizes_at(const cardinality::Vector& x, const cardinality::Box& box) const;
  void thin_out_start();
  void split_diagonals();
  cardinality::Vector relevance();
  std::span<const double> reduced_costs();

  Context context_;
  const ActiveCuts& cuts_;
  cardinality::Form form_;
  cardinality::Newton newton_;
  IpmRelaxation conic_;
  cardinality::Box box_;
  cardinality::Newton::Point before_trials_;
  cardinality::SwitchValues switch_values_;
  cardinality::Vector switch_costs_, reduced_costs_;
  std::vector<HeldCut> held_cuts_;
  std::int64_t cuts_revision_ = -1;
  bool has_start_ = false;
  bool in_trials_ = false;
  std::int64_t solves_ = 0, failures_ = 0;
  std::int64_t last_conic_work_ = 0;
  std::int64_t own_work_ = 0;
};

}  // namespace conecut::bcc
