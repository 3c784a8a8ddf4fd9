#include "relaxations/hybrid/engine_choice.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "cones/semidefinite.hpp"
#include "relaxations/registry.hpp"

namespace conecut::bcc {
namespace {

// In conic solves.
constexpr double dearest_lp = 2;
constexpr double worth_beside_a_matrix = 0.3;  // of an LP, whose few cuts leave the bound weak and the tree larger
constexpr double first_credit = 4;             // the first LPs are dear, since tangents are still missing
constexpr double first_stake = 10;
constexpr double most_savings = 200;
// Cuts make the tree smaller, and only the LP gets the best of them.
constexpr double dearest_root_for_cuts = 1000;
constexpr double worth_of_closed_gap = 10;
constexpr double least_gain_of_cuts = 1e-4;  // relative to the bound

constexpr double always_affordable = 3e6;     // in units of work
constexpr double slowest_root_with_lp = 3e8;  // beyond it, a cold LP would hold up the first point
constexpr double share_for_tries = 0.05;
constexpr int remembered_solves = 50;

}  // namespace

EngineChoice::EngineChoice(const Settings& settings, const Problem& problem, bool needs_tangents, bool conic_root)
    : settings_(settings),
      needs_tangents_(needs_tangents),
      may_change_(!problem.cones.empty() && continuous_method(settings) == ContinuousMethod::any),
      conic_root_(may_change_ && needs_tangents && conic_root),
      plain_worth_(std::ranges::any_of(problem.cones, [](const Cone& cone) { return as_matrix(cone).has_value(); })
                       ? worth_beside_a_matrix
                       : 1.0),
      lp_worth_(plain_worth_),
      balance_(always_affordable) {}

void EngineChoice::review(double cutoff) {
  if (!may_change_) return;
  if (cuts_pay()) {
    const double gain = root_bound_ - bound_without_cuts_;
    lp_worth_ = plain_worth_ +
                worth_of_closed_gap * (cutoff < infinity ? gain / std::max(cutoff - bound_without_cuts_, gain) : 0.5);
  }
  if (uses_lp_ && balance_ < 0.0) {
    uses_lp_ = false;
    balance_ = 0.0;
    stake_ = std::max(2.0 * stake_, first_stake * usual_conic_work_);
  } else if (!uses_lp_ && balance_ >= stake_) {
    uses_lp_ = true;
  }
}

bool EngineChoice::conic_solve_is_due() const {
  if (!needs_tangents_) return false;
  if (lacks_tangents_) return true;
  return solves_since_conic_ >= settings_.conic_interval && conic_work_ <= settings_.conic_effort * lp_work_;
}

std::int64_t EngineChoice::lp_work_limit() const {
  if (!may_change_) return std::numeric_limits<std::int64_t>::max() / 2;
  if (conic_solves_ == 0) return static_cast<std::int64_t>(slowest_root_with_lp);
  if (!at_root_) return static_cast<std::int64_t>(std::max(balance_, 0.0) + dearest_lp * lp_worth_ * usual_conic_work_);
  return static_cast<std::int64_t>(always_affordable +
                                   (lp_has_root_ ? dearest_root_for_cuts : dearest_lp) * usual_conic_work_);
}

void EngineChoice::record_root_bound(double bound, bool has_linear_cuts) {
  if (!at_root_ || !may_change_ || !std::isfinite(bound)) return;
  root_bound_ = std::max(root_bound_, bound);
  if (!has_linear_cuts) bound_without_cuts_ = root_bound_;
}

bool EngineChoice::cuts_pay() const {
  return root_bound_ - bound_without_cuts_ > least_gain_of_cuts * std::abs(root_bound_);
}

bool EngineChoice::give_root_to_lp() {
  if (uses_lp() || lp_has_root_ || !cuts_pay()) return false;
  conic_root_ = false;
  uses_lp_ = lp_has_root_ = needs_tangents_ = lacks_tangents_ = true;
  balance_ = always_affordable + first_credit * worth_of_closed_gap * usual_conic_work_;
  return true;
}

void EngineChoice::record_lp(std::int64_t work, bool overran) {
  ++solves_since_conic_;
  lp_work_ += static_cast<double>(work);
  if (!at_root_) {
    balance_ = std::min(balance_ + lp_worth_ * usual_conic_work_ - static_cast<double>(work),
                        std::max(stake_, always_affordable + most_savings * lp_worth_ * usual_conic_work_));
  }
  if (overran) balance_ = -1.0;
}

void EngineChoice::record_conic(std::int64_t work) {
  solves_since_conic_ = 0;
  lacks_tangents_ = false;
  conic_work_ += static_cast<double>(work);
  ++conic_solves_;
  usual_conic_work_ += (static_cast<double>(work) - usual_conic_work_) / std::min(conic_solves_, remembered_solves);
  if (conic_solves_ == 1)
    balance_ = conic_work_ > slowest_root_with_lp ? -1.0 : always_affordable + first_credit * usual_conic_work_;
  if (!uses_lp_) balance_ += share_for_tries * static_cast<double>(work);
}

}  // namespace conecut::bcc
