#pragma once

#include <atomic>
#include <mutex>
#include <optional>
#include <vector>

#include "bcc/context.hpp"
#include "bcc/parallel/usage.hpp"
#include "bcc/tree/herald.hpp"
#include "model/conic_form.hpp"
#include "presolve/presolve.hpp"
#include "solver/checkpoints.hpp"
#include "solver/log.hpp"
#include "solver/task.hpp"
#include "solver/unboundedness/unboundedness.hpp"

namespace conecut {

/// One solve: presolve, the search or a single continuous solve, and the verdict.
class Pipeline {
 public:
  Pipeline(const Task& task, std::atomic<bool>& stop);

  Result run();

 private:
  const Problem& original() const { return form_->problem(); }
  const Problem& working() const { return near_ ? *near_ : original(); }
  Integrality integrality() const {
    return options_.text("relax") == "on" ? Integrality::relaxed : Integrality::enforced;
  }
  bool lacks_norms() const { return !form_->power().norms.empty(); }
  bool is_partial() const { return lacks_norms() || task_.lazy_constraints; }
  void solve_form(const power::Preference& preference);
  void solve_whole_form(bool is_first);
  bcc::Conclusion cut_short(bcc::Conclusion so_far);
  void look_as_far_as(double horizon);
  bool may_stay_within_horizon();
  void solve_with_fallbacks();
  Unboundedness::Solve subproblems();
  void recall_history();
  void recall_checkpoint();
  void take_start(std::vector<double> start);
  void notify(const Event& event);
  void announce(const bcc::Incumbent& incumbent, double bound);
  void attempt(presolve::Result presolved, bool may_restart);
  bcc::Incumbent incumbent_for(const presolve::Result& presolved);
  bcc::Audience audience();
  bcc::Conclusion solve(const presolve::Result& presolved, bcc::Incumbent& incumbent, const bcc::Conclusion& earlier,
                        bool may_restart);
  presolve::Settings presolve_settings(bool enabled);
  presolve::Result first_presolve(bool enabled);
  presolve::Result run_presolve(const Problem& problem, bool enabled);
  bcc::Conclusion search(const bcc::Context& context, const bcc::Conclusion& earlier, bool may_restart);
  void conclude(const bcc::Conclusion& conclusion, const bcc::Incumbent& incumbent);
  void conclude_unbounded();
  void close_accounts();

  const Task& task_;
  std::atomic<bool>& stop_;
  Options options_;
  bcc::Limits limits_;
  bcc::Settings settings_;
  std::recursive_mutex callbacks_;  // held during each call of the user's functions
  LogSink log_sink_;
  Log log_;
  Checkpoints checkpoints_;
  bool trusts_checkpoint_ = false;
  bool must_resume_tree_ = false;
  bool stopped_in_set_up_ = false;
  bcc::Usage usage_;
  std::optional<ConicForm> form_;
  std::optional<Unboundedness> unboundedness_;
  std::vector<double> horizons_;
  double horizon_ = 0.0;
  std::optional<Problem> near_;  // the conic form without the sides beyond the horizon
  std::optional<presolve::Rescaled> natural_;
  double announced_ = infinity;  // the objective of the last incumbent that the user was told of
  Result result_;
};

}  // namespace conecut
