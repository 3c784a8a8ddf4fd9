#include "lp/driver.hpp"

#include "model/assertion.hpp"

namespace conecut::lp {
namespace {

constexpr int most_rounds = 30;
/// In phase 1 a free variable gets a wider box than the others, which draws it into the basis.
constexpr double free_box = 1000.0;
/// An optimum whose checked bound is further off than this share gets another look.
constexpr double accepted_gap = 1e-8;
/// Each gains three digits of the dual tolerance, and costs may differ by 27.
constexpr int most_doubts = 10;
/// A basis gives exact reduced costs but for rounding, so any more is a gain that further pivots would take. However
/// small it is, it may lead along a flat tangent to far beyond the vertex. These are shares of a column's terms.
constexpr double rounding_of_reduced_cost = 1e-12;
/// What is left when the dual tolerance has fallen below that is no gain, but the error of an ill-conditioned basis.
constexpr double error_of_poor_basis = 2e-9;

}  // namespace

Driver::Driver(ScaledProblem& problem, Basis& basis, const std::function<bool()>& should_stop)
    : problem_(problem),
      basis_(basis),
      vertex_(basis.vertex()),
      progress_(should_stop),
      certificate_(problem, basis),
      dual_(problem, basis, certificate_, progress_),
      primal_(problem, basis, progress_) {
  for (int v = 0; v < vertex_.size(); ++v) {
    if (problem.bounds_cross(v)) backlog_.touched.push_back(v);
  }
}

void Driver::catch_up() {
  if (std::exchange(backlog_.costs, false)) {
    problem_.scale_costs();
    basis_.restore_costs();
    basis_.add_work(10 * problem_.num_columns());
    backlog_.reduced_costs = prefers_primal_ = true;
  }
  for (const int v : backlog_.touched) basis_.load_bounds(v);
  if (std::exchange(backlog_.factors, false)) {
    basis_.factorize();
    backlog_.values = backlog_.reduced_costs = true;
  }
  if (std::exchange(backlog_.reduced_costs, false)) {
    basis_.correct_reduced_costs();
    backlog_.dual_infeasible = true;
  }
  if (std::exchange(backlog_.values, false)) {
    for (int v = 0; v < vertex_.size(); ++v) {
      if (vertex_.is_basic(v)) continue;
      const double reduced = vertex_.reduced_cost[v];
      const bool is_clear = !prefers_primal_ && std::abs(reduced) > problem_.dual_tolerance();
      vertex_.make_nonbasic(v, is_clear ? reduced < 0.0 : vertex_.position[v] == Position::at_upper);
    }
    basis_.recompute_values();
  } else {
    for (const int v : backlog_.touched) place_by_reduced_cost(v);
    basis_.settle();
  }
  basis_.add_work(30 * std::ssize(backlog_.touched));
  backlog_.touched.clear();
}

void Driver::place_by_reduced_cost(int variable) {
  if (vertex_.is_basic(variable)) return;
  const double reduced = vertex_.reduced_cost[variable];
  const double value = vertex_.value[variable];
  const bool upper_is_nearer = vertex_.upper[variable] - value < value - vertex_.lower[variable];
  basis_.place(variable, std::abs(reduced) > problem_.dual_tolerance() ? reduced < 0.0 : upper_is_nearer);
  if (vertex_.dual_violation(variable) > problem_.dual_tolerance()) backlog_.dual_infeasible = true;
}

void Driver::release_row(int row) {
  const int v = problem_.num_columns() + row;
  const bool can_pivot = !backlog_.factors && !backlog_.values && !basis_.inverse().is_worn();
  if (std::abs(vertex_.reduced_cost[v]) > 0.0) backlog_.dual_infeasible = prefers_primal_ = true;
  const int left = can_pivot ? primal_.force_in(v) : -1;
  if (left >= 0) {
    backlog_.touched.push_back(left);
  } else {
    vertex_.make_basic(v);
    backlog_.factors = true;
  }
}

Status Driver::solve(const Limits& limits) {
  if (std::ranges::any_of(backlog_.touched, [&](int v) { return problem_.bounds_cross(v); })) {
    certificate_.note_crossing();
    bound_ = certificate_.bound();
    return Status::infeasible;
  }
  const std::int64_t patience = 10'000 + 50 * std::int64_t{vertex_.size()};
  progress_.start(limits.iterations, patience);
  catch_up();
  Status status = alternate(limits.cutoff);
  if (status == Status::failed) {
    progress_.start(progress_.iterations_left(), patience);
    start_afresh();
    status = alternate(limits.cutoff);
  }

  if (status == Status::infeasible) {
    bound_ = certificate_.bound();
    CONECUT_ASSERT(bound_.proves_infeasibility());
    if (basis_.has_shifted_costs()) backlog_.reduced_costs = true;
    if (basis_.has_shifted_costs()) basis_.restore_costs();
  } else if (status != Status::optimal && status != Status::cutoff) {
    remove_shifts();
    prove_bound();
  }
  if (status == Status::unbounded) bound_ = {};
  if (status != Status::infeasible && limits.cutoff < infinity && bound_.value() >= limits.cutoff)
    status = Status::cutoff;
  backlog_.touched.swap(dual_.tolerated());
  backlog_.cold = prefers_primal_ = false;
  return status;
}

Status Driver::alternate(double cutoff) {
  dual_tolerance_ = problem_.dual_tolerance();
  doubts_ = 0;
  double trigger = to_scaled(cutoff);
  for (int round = 0; round < most_rounds; ++round) {
    if (const std::optional<Status> status = reach_dual_feasibility(round == 0)) return *status;
    const Status status = dual_.run(trigger);
    if (status != Status::optimal && status != Status::cutoff) return status;

    remove_shifts();
    if (status == Status::cutoff) {
      prove_bound();
      if (bound_.value() >= cutoff) return Status::cutoff;
      trigger =
          round < 2 ? std::max(trigger, basis_.objective()) + 2.0 * (trigger - to_scaled(bound_.value())) : infinity;
    } else if (confirm_optimum()) {
      return std::isfinite(basis_.objective()) ? Status::optimal : Status::failed;
    }
    prefers_primal_ = true;
  }
  return Status::failed;
}

/// Returns a status if the solve ends on the way.
std::optional<Status> Driver::reach_dual_feasibility(bool may_use_phase_one) {
  if (!backlog_.dual_infeasible) return std::nullopt;
  if (prefers_primal_ && !backlog_.cold && vertex_.violated.empty()) {
    const Status status = primal_.run(dual_tolerance_);
    if (status != Status::optimal && (status != Status::unbounded || vertex_.violated.empty())) return status;
  }
  const bool is_cold = std::exchange(backlog_.cold, false);
  const bool is_feasible = dual_.flip_to_feasibility();
  if (!is_feasible && may_use_phase_one && (is_cold || !vertex_.violated.empty())) {
    const Status status = run_phase_one();
    if (status == Status::iteration_limit || status == Status::interrupted) return status;
  }
  if (!is_feasible) dual_.shift_to_feasibility();
  if (is_cold && !vertex_.violated.empty() && progress_.iterations_left() > vertex_.size()) dual_.perturb();
  backlog_.dual_infeasible = false;
  return std::nullopt;
}

// Within boxes around zero every basis is dual feasible, and the objective is minus the sum of the true problem's dual
// violations.
Status Driver::run_phase_one() {
  for (int v = 0; v < vertex_.size(); ++v) {
    const bool has_lower = vertex_.lower[v] > -infinity;
    const bool has_upper = vertex_.upper[v] < infinity;
    const double box = has_lower || has_upper ? 1.0 : free_box;
    vertex_.lower[v] = has_lower ? 0.0 : -box;
    vertex_.upper[v] = has_upper ? 0.0 : box;
    if (!vertex_.is_basic(v)) vertex_.make_nonbasic(v, vertex_.reduced_cost[v] < 0.0);
  }
  basis_.recompute_values();
  const Status status = dual_.run(infinity);
  for (int v = 0; v < vertex_.size(); ++v) {
    basis_.load_bounds(v);
    if (!vertex_.is_basic(v)) vertex_.make_nonbasic(v, vertex_.reduced_cost[v] < 0.0);
  }
  basis_.recompute_values();
  basis_.add_work(20 * vertex_.size());
  return status;
}

/// The vertex is feasible, as far as its updated values tell. Returns false if there is more to do.
bool Driver::confirm_optimum() {
  if (basis_.may_have_drifted()) basis_.correct_values();
  if (backlog_.dual_infeasible) backlog_.dual_infeasible = !is_dual_feasible();
  if (backlog_.dual_infeasible || !vertex_.violated.empty()) return false;
  prove_bound();
  const double objective = basis_.objective();
  const double unit = std::min(1.0, 1.0 / problem_.cost_unit());  // ours or the caller's, whichever is less
  if (std::abs(objective - to_scaled(bound_.value())) <= accepted_gap * (unit + std::abs(objective))) return true;

  // The first suspect is rounding in the updates, the next a reduced cost within tolerance on a wide range.
  if (++doubts_ > most_doubts) return true;
  if (doubts_ == 1) {
    basis_.refresh();
  } else {
    dual_tolerance_ *= 1e-3;
  }
  backlog_.dual_infeasible = true;
  return confirm_optimum();
}

bool Driver::is_dual_feasible() const {
  basis_.add_work(vertex_.size());
  for (int v = 0; v < vertex_.size(); ++v) {
    if (vertex_.dual_violation(v) > dual_tolerance_) return false;
  }
  return true;
}

void Driver::remove_shifts() {
  if (!basis_.has_shifted_costs()) return;
  basis_.restore_costs();
  basis_.correct_reduced_costs();
  backlog_.dual_infeasible = true;
}

void Driver::prove_bound() {
  const bool has_looked_closely = doubts_ > 1 && dual_tolerance_ < rounding_of_reduced_cost;
  const double largest_error = has_looked_closely ? error_of_poor_basis : rounding_of_reduced_cost;
  bound_ = certificate_.prove_bound(largest_error).in_units(problem_.cost_unit(), problem_.cost_offset());
}

void Driver::start_afresh() {
  basis_.restore_costs();
  basis_.inverse().tighten();
  for (int v = 0; v < vertex_.size(); ++v) {
    vertex_.make_basic(v);
    vertex_.weight[v] = 1.0;
    if (v < problem_.num_columns()) vertex_.make_nonbasic(v, false);
  }
  backlog_.factors = backlog_.cold = true;
  prefers_primal_ = false;
  catch_up();
}

}  // namespace conecut::lp
