#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "bcc/context.hpp"
#include "bcc/cut_pool/cuts.hpp"
#include "bcc/relaxation.hpp"
#include "model/lowering/box.hpp"
#include "relaxations/conic/ipm_driver.hpp"

namespace conecut::bcc {

/// The conic relaxation itself, solved by the interior-point engine from the parent's solution.
class IpmRelaxation final : public Relaxation {
 public:
  IpmRelaxation(const Context& context, const ActiveCuts& cuts, Stats& stats);

  RelaxedSolution solve(const Domain& domain, double cutoff, Accuracy accuracy) override;

  void begin_trials() override { before_trials_ = latest_; }
  void end_trials() override { latest_ = before_trials_; }
  void leave_root() override {
    is_below_root_ = true;
    driver_.allow_early_stops();
  }
  Shared<const SavedStart> saved_start() override;
  void resume(const SavedStart& start) override;
  std::int64_t work() const override { return driver_.work(); }

 private:
  using CutList = std::vector<SharedCut>;
  /// A solution, and the cuts that its last rows and cones belong to.
  struct Solved {
    std::shared_ptr<const warmstart::Memory> memory;
    std::shared_ptr<const CutList> cuts;
  };
  struct Stored;

  ipm::Bounds finite_bounds(const Domain& domain);
  const Problem& problem_with_cuts();
  warmstart::Memory for_present_cuts(const Solved& solved) const;

  const Problem& problem_;
  const Incumbent& incumbent_;
  const ActiveCuts& cuts_;
  IpmDriver driver_;
  std::optional<Problem> with_cuts_;
  std::shared_ptr<const CutList> present_cuts_ = std::make_shared<CutList>();
  std::int64_t revision_ = 0;
  std::vector<double> lower_;
  std::vector<double> upper_;
  Solved latest_;
  Solved before_trials_;

  lowering::Box box_;  // of the points whose objective is at most limit_of_box_
  double limit_of_box_ = infinity;
  int solves_until_box_ = 0;
  bool is_below_root_ = false;
  std::vector<double> implied_lower_;
  std::vector<double> implied_upper_;
};

}  // namespace conecut::bcc
