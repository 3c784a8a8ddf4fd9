#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "bcc/engine.hpp"
#include "relaxations/conic/ipm_relaxation.hpp"
#include "relaxations/hybrid/engine_choice.hpp"
#include "relaxations/outer/lp_relaxation.hpp"

namespace conecut::bcc {

/// Drewes and Ulbrich's hybrid: LPs solve the nodes, and conic solves supply tangents at the root, at integral
/// points and on a schedule. The conic relaxation itself stands in wherever the LP cannot settle a node.
class HybridRelaxation : public Relaxation {
 public:
  HybridRelaxation(const Context& context, const ActiveCuts& cuts, Completion& completion, Stats& stats,
                   const presolve::QuadraticObjective* objective = nullptr);

  RelaxedSolution solve(const Domain& domain, double cutoff, Accuracy accuracy) override;

  void begin_trials() override;
  void end_trials() override;
  bool reopen_root() override;
  std::string_view settled_engine() const override { return choice_.lp_has_won() ? "lp" : ""; }
  void leave_root() override {
    choice_.leave_root();
    conic_.leave_root();
  }
  Shared<const SavedStart> saved_start() override;
  void resume(const SavedStart& start) override;
  bool explain(Proof& proof) override { return last_was_lp_ && lp_->explain(proof); }
  std::vector<const Cut*> idle_cuts() const override {
    return last_was_lp_ ? lp_->idle_cuts() : std::vector<const Cut*>();
  }
  LinearRelaxation* linear() override { return last_was_lp_ ? lp_->linear() : nullptr; }
  std::int64_t work() const override { return earlier_work_ + lp_->work() + conic_.work(); }

 private:
  RelaxedSolution solve_by_choice(const Domain& domain, double cutoff, Accuracy accuracy);
  RelaxedSolution solve_conic(const Domain& domain, double cutoff, Accuracy accuracy);
  RelaxedSolution solve_linear(const Domain& domain, double cutoff, Accuracy accuracy);
  std::optional<RelaxedSolution> refine_at_integers(const Domain& domain, double cutoff, Accuracy accuracy);

  Context context_;
  const ActiveCuts& cuts_;
  Stats& stats_;
  Completion& completion_;
  IpmRelaxation conic_;
  std::unique_ptr<LpRelaxation> lp_;
  bool is_quadratic_;
  std::int64_t earlier_work_ = 0;  // of an engine that lp_ has replaced
  EngineChoice choice_;
  bool in_trials_ = false;
  bool last_was_lp_ = false;
  bool node_was_lp_ = false;
};

/// The same with QPs for nodes. The problem must have a quadratic objective.
class QuadraticRelaxation final : public HybridRelaxation {
 public:
  QuadraticRelaxation(const Context& context, const ActiveCuts& cuts, Completion& completion, Stats& stats)
      : HybridRelaxation(context, cuts, completion, stats, context.formulation.structure().quadratic_objective()) {}
};

}  // namespace conecut::bcc
