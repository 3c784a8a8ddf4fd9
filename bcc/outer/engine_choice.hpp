#pragma once

#include <cstdint>

#include "bcc/settings.hpp"

namespace conecut::bcc {

/// Decides from measured work whether LPs solve the nodes, and when a conic solve joins them.
class EngineChoice {
 public:
  EngineChoice(const Settings& settings, bool has_cones);

  /// Called before each solve of a node, and not of a trial.
  void review();
  bool uses_lp() const { return uses_lp_; }
  bool conic_solve_is_due() const;
  /// For one solve.
  std::int64_t lp_work_limit() const;

  void record_lp(std::int64_t work);
  void record_lp_overrun() { uses_lp_ = uses_lp_ && !may_change_; }
  void record_conic(std::int64_t work);

 private:
  struct Tally {
    double mean() const { return count > 0 ? work / count : 0.0; }

    double work = 0.0;
    double count = 0.0;
  };

  const Settings& settings_;
  bool has_cones_;
  bool may_change_;
  bool uses_lp_ = true;
  bool had_first_lp_ = false;
  Tally lp_;
  Tally conic_;
  int solves_since_conic_ = 0;
};

}  // namespace conecut::bcc
