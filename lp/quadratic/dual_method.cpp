// Goldfarb and Idnani's method, for a P that may be singular. Each iterate minimises the objective with its nonbasic
// variables at their sides, and their duals have the right signs. An iteration takes a basic variable that violates a
// side, and raises its dual until it meets that side. A nonbasic variable whose dual reaches zero on the way becomes
// basic. If the objective is flat along it, it takes over the violation at once, which is a dual simplex pivot.

#include "lp/quadratic/dual_method.hpp"

#include <algorithm>

namespace conecut::lp {
namespace {

constexpr double dual_tolerance = 1e-9;
constexpr double ratio_tolerance = 1e-11;  // Harris's
constexpr double least_rate = 1e-9;
constexpr double pivot_agreement = 1e-6;
/// Residuals of the equations, relative to the largest value or dual.
constexpr double harmless_residual = 1e-14, largest_residual = 1e-9;
/// A variable that gains without a side to stop it goes this many times as far out, and again if that is too near.
constexpr double step_out = 1e3, farthest = 1e12;
constexpr int most_restarts = 3;
constexpr int oldest_inverse = 2000;
constexpr std::int64_t poll_interval = 200'000;

}  // namespace

DualMethod::DualMethod(const ScaledProblem& problem, std::span<const double> cost, const Matrix& hessian,
                       const std::function<bool()>& should_stop)
    : problem_(problem),
      cost_(cost),
      hessian_(hessian),
      should_stop_(should_stop),
      columns_(problem.num_columns()),
      set_(problem.matrix(), hessian, should_stop) {
  Iterate& it = iterate_;
  for (auto* each : {&it.primal, &it.dual, &it.lower, &it.upper, &it.tolerance}) each->resize(problem.num_variables());
  it.position.assign(size(), Position::basic);
  for (int v = 0; v < size(); ++v) load_bounds(v);
  for (int j = 0; j < columns_; ++j) {
    const bool is_linear = hessian.row(j).empty();
    rest(j, is_linear && cost[j] != 0.0 ? cost[j] < 0.0 : std::abs(it.upper[j]) < std::abs(it.lower[j]));
  }
}

/// Makes a variable nonbasic at one of its sides, if it has any.
void DualMethod::rest(int v, bool prefers_upper) {
  Iterate& it = iterate_;
  const bool has_lower = it.lower[v] > -infinity, has_upper = it.upper[v] < infinity;
  const bool at_upper = has_upper && (prefers_upper || !has_lower);
  it.position[v] = at_upper ? Position::at_upper : has_lower ? Position::at_lower : Position::at_zero;
  const double value = at_upper ? it.upper[v] : has_lower ? it.lower[v] : 0.0;
  it.is_current = it.is_current && value == it.primal[v];
  it.primal[v] = value;
}

void DualMethod::load_bounds(int v) {
  Iterate& it = iterate_;
  const bool was_fixed = it.lower[v] == it.upper[v];
  it.lower[v] = problem_.lower(v);
  it.upper[v] = problem_.upper(v);
  it.tolerance[v] = problem_.primal_tolerance(v);
  if (it.position[v] == Position::basic) return;
  rest(v, was_fixed ? it.upper[v] - it.primal[v] < it.primal[v] - it.lower[v] : it.position[v] == Position::at_upper);
  it.is_current = it.is_current && dual_violation(v, it.dual[v]) <= dual_tolerance;
}

void DualMethod::add_row() {
  Iterate& it = iterate_;
  it.primal.push_back(dot(problem_.matrix().row(size() - columns_), it.primal));
  for (auto* each : {&it.dual, &it.lower, &it.upper, &it.tolerance}) each->push_back(0.0);
  it.position.push_back(Position::basic);
  load_bounds(size() - 1);
  set_.add_row();
}

void DualMethod::remove_rows(std::span<const int> rows, std::span<const int> new_rows) {
  Iterate& it = iterate_;
  for (const int i : rows) it.is_current = it.is_current && it.position[columns_ + i] == Position::basic;
  for (auto* each : {&it.primal, &it.dual, &it.lower, &it.upper, &it.tolerance}) remove_at(*each, rows, columns_);
  remove_at(it.position, rows, columns_);
  set_.remove_rows(rows, new_rows);
  follow_set();
}

void DualMethod::set_positions(std::span<const Position> positions) {
  is_basic_.resize(size());
  for (int v = 0; v < size(); ++v) {
    is_basic_[v] = static_cast<char>(positions[v] == Position::basic);
    if (is_basic_[v] == 0) rest(v, positions[v] == Position::at_upper);
  }
  set_.move_to(is_basic_, set_.updates() > oldest_inverse);
  follow_set();
  iterate_.is_current = false;
}

void DualMethod::start_afresh() {
  is_basic_.resize(size());
  for (int v = 0; v < size(); ++v) is_basic_[v] = static_cast<char>(set_.is_basic(v));
  set_.move_to(is_basic_, true);
  follow_set();
  iterate_.is_current = false;
}

/// The working set may differ from the one that was asked for.
void DualMethod::follow_set() {
  Iterate& it = iterate_;
  for (int v = 0; v < size(); ++v) {
    if (set_.is_basic(v) == (it.position[v] == Position::basic)) continue;
    it.is_current = false;
    it.position[v] = Position::basic;
    if (!set_.is_basic(v)) rest(v, it.upper[v] - it.primal[v] < it.primal[v] - it.lower[v]);
  }
  work_ += size();
}

void DualMethod::save() {
  set_.renew_if_worn(0.5);
  follow_set();
  saved_ = iterate_;
  set_.save();
  work_ += size();
}

void DualMethod::restore() {
  iterate_ = saved_;
  set_.restore();
  work_ += size();
}

Status DualMethod::run(double cutoff, std::int64_t iteration_limit) {
  const std::int64_t first = iterations_, most = 100 + 10 * std::int64_t{size()};
  int restarts = 0;
  for (bool is_checked = false; restarts <= most_restarts && iterations_ - first < most;) {
    if (work() > next_poll_) {
      next_poll_ = work() + poll_interval;
      if (should_stop_ && should_stop_()) return Status::interrupted;
    }
    if (!iterate_.is_current) {
      if (!refresh()) {
        ++restarts;
        start_afresh();
        continue;
      }
      is_checked = true;
    }
    if (restore_dual_feasibility()) {
      is_checked = false;
      continue;
    }
    iterate_.is_current = true;
    for (int variable = 0; iterate_.is_current && work() <= next_poll_ && (variable = most_violated()) >= 0;) {
      if (iterations_ - first >= iteration_limit) return Status::iteration_limit;
      is_checked = false;
      const Step step = satisfy(variable, cutoff);
      if (step == Step::cutoff) return Status::cutoff;
      if (step == Step::infeasible && !move_further_out()) return Status::infeasible;
      if (step == Step::inaccurate) {
        ++restarts;
        start_afresh();
      }
    }
    if (!iterate_.is_current || work() > next_poll_) continue;
    if (is_checked && !move_further_out()) return Status::optimal;
    iterate_.is_current = false;
  }
  return Status::failed;
}

void DualMethod::compute_gradient() {
  Iterate& it = iterate_;
  it.gradient.assign(cost_.begin(), cost_.end());
  for (int j = 0; j < columns_; ++j) {
    if (it.primal[j] != 0.0) work_ += hessian_.add_multiple(j, it.primal[j], it.gradient.data());
  }
  work_ += columns_;
}

/// Takes the basic rows' values and the columns' duals from the data. Returns the largest relative residual.
double DualMethod::compute_residuals() {
  Iterate& it = iterate_;
  const Matrix& matrix = problem_.matrix();
  compute_gradient();
  std::ranges::copy(it.gradient, it.dual.begin());
  residuals_.clear();
  double largest = 0.0, scale = 1e-3;
  double row_excess = 0.0, largest_value = 0.0;
  const auto note = [&](int v, double residual) {
    if (residual != 0.0) residuals_.push_back({v, residual});
    largest = std::max(largest, std::abs(residual));
  };
  for (int v = columns_; v < size(); ++v) {
    const double value = gather(matrix.row(v - columns_), it.primal);
    if (it.position[v] == Position::basic) {
      it.primal[v] = value;
      it.dual[v] = 0.0;
      continue;
    }
    note(v, it.primal[v] - value);
    row_excess = std::max(row_excess, std::abs(it.primal[v] - value) - it.tolerance[v]);
    scale = std::max(scale, std::abs(it.dual[v]));
    if (it.dual[v] != 0.0) work_ += matrix.add_multiple(v - columns_, -it.dual[v], it.dual.data());
  }
  it.objective = 0.0;
  for (int j = 0; j < columns_; ++j) {
    if (it.position[j] == Position::basic) note(j, -std::exchange(it.dual[j], 0.0));
    largest_value = std::max(largest_value, std::abs(it.primal[j]));
    it.objective += 0.5 * it.primal[j] * (cost_[j] + it.gradient[j]);
  }
  work_ += matrix.nonzeros() + 5 * size();
  if (!std::isfinite(it.objective)) return infinity;
  const bool breaks_a_row = row_excess > 1e2 * harmless_residual * largest_value;  // large duals must not excuse that
  return std::max(largest / std::max(scale, largest_value), breaks_a_row ? 2.0 * largest_residual : 0.0);
}

/// Solves the equations of the working set. Returns false if its factors have become too inexact for that.
bool DualMethod::refresh() {
  Iterate& it = iterate_;
  for (int pass = 0;; ++pass) {
    const double residual = compute_residuals();
    if (residual <= harmless_residual) return true;
    if (!std::isfinite(residual)) {
      std::ranges::fill(it.dual, 0.0);
      for (int v = 0; v < size(); ++v) it.primal[v] = it.position[v] == Position::basic ? 0.0 : it.primal[v];
      return false;
    }
    if (pass == 3) return residual <= largest_residual;
    set_.find_correction(residuals_, leaving_);
    for (const auto& [v, amount] : residuals_) (v < columns_ ? leaving_.dual : leaving_.primal)[v] = 0.0;
    move(leaving_, 1.0);
  }
}

double DualMethod::dual_violation(int v, double dual) const {
  const Position position = iterate_.position[v];
  if (position == Position::basic || iterate_.lower[v] == iterate_.upper[v]) return 0.0;
  return position == Position::at_lower ? -dual : position == Position::at_upper ? dual : std::abs(dual);
}

/// Lets each nonbasic variable with a wrong dual go its way: as far as that gains, or to its other side. Returns
/// whether there was any.
bool DualMethod::restore_dual_feasibility() {
  Iterate& it = iterate_;
  bool has_moved = false;
  for (int v = 0; v < size() && work() <= next_poll_ + poll_interval; ++v) {
    if (dual_violation(v, it.dual[v]) <= dual_tolerance) continue;
    has_moved = true;
    ++iterations_;
    set_.find_direction(v, leaving_);
    const bool rises = it.dual[v] < 0.0;
    const double side = rises ? it.upper[v] : it.lower[v];
    const double way =
        std::isinf(side) ? step_out * std::max(1.0, std::abs(it.primal[v])) : std::abs(side - it.primal[v]);
    const bool is_released = std::abs(it.dual[v]) < step_out * way * leaving_.curvature;
    const double step = is_released ? -it.dual[v] / leaving_.curvature : rises ? way : -way;
    it.objective += step * (it.dual[v] + 0.5 * step * leaving_.curvature);
    move(leaving_, step);
    if (is_released) {
      it.position[v] = Position::basic;
      it.dual[v] = 0.0;
      set_.toggle(leaving_);
      set_.renew_if_worn();
      if (set_.updates() == 0) follow_set();
    } else {
      it.position[v] = rises ? Position::at_upper : Position::at_lower;
      if (std::isfinite(side)) it.primal[v] = side;
    }
  }
  work_ += 2 * size();
  return has_moved;
}

bool DualMethod::rests_far_out(int v) const {
  const Position position = iterate_.position[v];
  return (position == Position::at_lower && iterate_.lower[v] == -infinity) ||
         (position == Position::at_upper && iterate_.upper[v] == infinity);
}

/// Returns whether a variable that rests short of an infinite side has been moved.
bool DualMethod::move_further_out() {
  Iterate& it = iterate_;
  bool has_moved = false;
  for (int v = 0; v < size(); ++v) {
    if (!rests_far_out(v) || std::abs(it.primal[v]) > farthest) continue;
    const double way = step_out * std::max(1.0, std::abs(it.primal[v]));
    if (std::abs(it.dual[v]) <= dual_tolerance) {
      rest(v, false);
    } else {
      it.primal[v] += it.position[v] == Position::at_upper ? way : -way;
    }
    has_moved = true;
  }
  work_ += size();
  it.is_current = it.is_current && !has_moved;
  return has_moved;
}

int DualMethod::most_violated() {
  const Iterate& it = iterate_;
  const double *const value = it.primal.data(), *const lower = it.lower.data(), *const upper = it.upper.data();
  int best = -1;
  double largest = 0.0;
  for (int v = 0, end = size(); v < end; ++v) {
    const double violation = std::max(lower[v] - value[v], value[v] - upper[v]);
    if (violation <= largest || violation <= it.tolerance[v] || it.position[v] != Position::basic) continue;
    largest = violation;
    best = v;
  }
  work_ += size();
  return best;
}

DualMethod::Step DualMethod::satisfy(int variable, double cutoff) {
  Iterate& it = iterate_;
  const bool is_low = it.primal[variable] < it.lower[variable];
  const double side = is_low ? it.lower[variable] : it.upper[variable];
  sign_ = is_low ? 1.0 : -1.0;
  it.is_current = false;
  const auto gain = [&](double step, double gap_after) {
    it.objective += 0.5 * step * (side - it.primal[variable] + gap_after);
  };
  set_.find_direction(variable, entering_);
  for (;;) {
    ++iterations_;
    const double curvature = entering_.curvature;
    const double whole = curvature > 0.0 ? std::abs(side - it.primal[variable]) / curvature : infinity;
    const Block block = ratio_test();
    const double step = sign_ * std::min(whole, block.step);
    if (std::isinf(step)) return Step::infeasible;
    gain(step, side - it.primal[variable] - step * curvature);
    move(entering_, step);
    if (it.objective >= cutoff) return Step::cutoff;
    if (whole <= block.step) {
      set_.toggle(entering_);
      break;
    }

    set_.find_direction(block.variable, leaving_);
    const double pivot = -entering_.dual[block.variable];
    if (std::abs(pivot - leaving_.primal[variable]) > pivot_agreement * std::abs(pivot) && set_.updates() > 0) {
      return Step::inaccurate;
    }
    it.dual[block.variable] = 0.0;
    it.position[block.variable] = Position::basic;
    // The step to the side with both directions is stable even where the second has next to no curvature.
    const double gap = side - it.primal[variable], determinant = curvature * leaving_.curvature + pivot * pivot;
    const double rest_of_step = gap * leaving_.curvature / determinant, shift = gap * pivot / determinant;
    if (leaving_.curvature == 0.0 || keeps_dual_feasibility(rest_of_step, shift)) {
      gain(rest_of_step, 0.0);
      if (rest_of_step != 0.0) move(entering_, rest_of_step);
      move(leaving_, shift);
      it.dual[block.variable] = 0.0;
      set_.toggle(entering_, leaving_);
      break;
    }
    const double share = pivot / leaving_.curvature;
    set_.toggle(leaving_);
    subtract_multiple(entering_.primal.data(), leaving_.primal.data(), size(), -share);
    subtract_multiple(entering_.dual.data(), leaving_.dual.data(), size(), -share);
    entering_.dual[block.variable] = 0.0;
    entering_.primal[variable] = entering_.curvature = curvature + share * pivot;
    work_ += size() / 2;
  }
  it.primal[variable] = side;
  it.position[variable] = is_low ? Position::at_lower : Position::at_upper;
  it.is_current = true;
  set_.renew_if_worn();
  if (set_.updates() == 0) follow_set();
  return Step::done;
}

/// Harris's test: of the duals that reach zero at about the same step, the one that falls fastest.
DualMethod::Block DualMethod::ratio_test() {
  const Iterate& it = iterate_;
  const double* const change = entering_.dual.data();
  const auto room = [&](int v) { return std::max(-dual_violation(v, it.dual[v]), 0.0); };
  candidates_.clear();
  double longest = infinity;
  for (int v = 0, end = size(); v < end; ++v) {
    if (std::abs(change[v]) <= least_rate) continue;
    const double rate = dual_violation(v, sign_ * change[v]);
    if (rate <= 0.0) continue;
    candidates_.push_back({v, rate});
    longest = std::min(longest, (room(v) + ratio_tolerance) / rate);
  }
  Entry best{-1, 0.0};
  for (const Entry& candidate : candidates_) {
    if (candidate.value > best.value && room(candidate.index) <= longest * candidate.value) best = candidate;
  }
  work_ += size() + 10 * std::ssize(candidates_);
  return best.index < 0 ? Block() : Block{best.index, room(best.index) / best.value};
}

bool DualMethod::keeps_dual_feasibility(double step, double shift) {
  work_ += size();
  for (int v = 0, end = size(); v < end; ++v) {
    const double change = step * entering_.dual[v] + shift * leaving_.dual[v];
    if (std::abs(change) > ratio_tolerance && dual_violation(v, iterate_.dual[v] + change) > dual_tolerance)
      return false;
  }
  return true;
}

void DualMethod::move(const Direction& direction, double step) {
  if (step == 0.0) return;
  subtract_multiple(iterate_.primal.data(), direction.primal.data(), size(), -step);
  subtract_multiple(iterate_.dual.data(), direction.dual.data(), size(), -step);
  work_ += 10 + size() / 2;
}

}  // namespace conecut::lp
