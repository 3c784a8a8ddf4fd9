#include "bcc/outer/engine_choice.hpp"

#include <limits>
#include <utility>

#include "bcc/tune.hpp"

namespace conecut::bcc {
namespace {

// All in conic solves.
const double dearest_lp = TUNE("DEAR", 4);      // for one solve
const double break_even = TUNE("EVEN", 0.6);    // the LP's weaker bounds grow the tree
const double trial_credit = TUNE("CREDIT", 5);  // the first LPs are dear, since tangents are still missing

}  // namespace

EngineChoice::EngineChoice(const Settings& settings, bool has_cones)
    : settings_(settings), has_cones_(has_cones), may_change_(has_cones && settings.engine == Engine::automatic) {}

void EngineChoice::review() {
  if (may_change_ && lp_.work > conic_.mean() * (break_even * lp_.count + trial_credit)) uses_lp_ = false;
}

bool EngineChoice::conic_solve_is_due() const {
  if (!has_cones_) return false;
  if (conic_.count == 0) return true;
  return solves_since_conic_ >= settings_.conic_interval && conic_.work <= settings_.conic_effort * lp_.work;
}

std::int64_t EngineChoice::lp_work_limit() const {
  if (!may_change_ || conic_.count == 0) return std::numeric_limits<std::int64_t>::max() / 2;
  constexpr double always_affordable = 2e6;
  return static_cast<std::int64_t>(always_affordable + dearest_lp * conic_.mean());
}

void EngineChoice::record_lp(std::int64_t work) {
  ++solves_since_conic_;
  if (!std::exchange(had_first_lp_, true)) return;  // a cold start says little of the nodes
  lp_ = {lp_.work + static_cast<double>(work), lp_.count + 1};
}

void EngineChoice::record_conic(std::int64_t work) {
  solves_since_conic_ = 0;
  conic_ = {conic_.work + static_cast<double>(work), conic_.count + 1};
}

}  // namespace conecut::bcc
