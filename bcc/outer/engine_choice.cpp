#include "bcc/outer/engine_choice.hpp"

#include <algorithm>
#include <cstdio>
#include <limits>

#include "bcc/tune.hpp"

namespace conecut::bcc {
namespace {

// In conic solves.
const double dearest_lp = TUNE("DEAR", 2);
const double break_even = TUNE("EVEN", 1.0);
const double first_credit = TUNE("CREDIT", 4);  // the first LPs are dear, since tangents are still missing
const double first_stake = TUNE("STAKE", 10);
constexpr double most_savings = 200;

const double always_affordable = TUNE("AFFORD", 3e6);
const double share_for_tries = TUNE("TRIES", 0.05);
constexpr int remembered_solves = 50;
const bool trace = TUNE("TRACE", 0);

}  // namespace

EngineChoice::EngineChoice(const Settings& settings, bool has_cones)
    : settings_(settings), has_cones_(has_cones), may_change_(has_cones && settings.engine == Engine::automatic) {}

void EngineChoice::review() {
  if (!may_change_) return;
  if (uses_lp_ && balance_ < 0.0) {
    uses_lp_ = false;
    balance_ = 0.0;
    stake_ = std::max(2.0 * stake_, first_stake * usual_conic_work_);
    if (trace) std::fprintf(stderr, "to ipm: lp %g conic %g usual %g\n", lp_work_, conic_work_, usual_conic_work_);
  } else if (!uses_lp_ && balance_ >= stake_) {
    uses_lp_ = true;
    if (trace) std::fprintf(stderr, "to lp: lp %g conic %g usual %g\n", lp_work_, conic_work_, usual_conic_work_);
  }
}

bool EngineChoice::conic_solve_is_due() const {
  if (!has_cones_) return false;
  if (conic_solves_ == 0) return true;
  return solves_since_conic_ >= settings_.conic_interval && conic_work_ <= settings_.conic_effort * lp_work_;
}

std::int64_t EngineChoice::lp_work_limit() const {
  if (!may_change_ || conic_solves_ == 0) return std::numeric_limits<std::int64_t>::max() / 2;
  return static_cast<std::int64_t>(at_root_ ? always_affordable + dearest_lp * usual_conic_work_
                                            : std::max(balance_, 0.0) + dearest_lp * usual_conic_work_);
}

void EngineChoice::record_lp(std::int64_t work, bool overran) {
  ++solves_since_conic_;
  lp_work_ += static_cast<double>(work);
  if (!at_root_) {
    balance_ = std::min(balance_ + break_even * usual_conic_work_ - static_cast<double>(work),
                        std::max(stake_, always_affordable + most_savings * usual_conic_work_));
  }
  if (overran) balance_ = -1.0;
}

void EngineChoice::record_conic(std::int64_t work) {
  solves_since_conic_ = 0;
  conic_work_ += static_cast<double>(work);
  ++conic_solves_;
  usual_conic_work_ += (static_cast<double>(work) - usual_conic_work_) / std::min(conic_solves_, remembered_solves);
  if (conic_solves_ == 1) balance_ = always_affordable + first_credit * usual_conic_work_;
  if (!uses_lp_) balance_ += share_for_tries * static_cast<double>(work);
}

}  // namespace conecut::bcc
