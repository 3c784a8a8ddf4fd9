#include "lp/pivoting/dual_simplex.hpp"

#include "lp/pivoting/stability.hpp"

namespace conecut::lp {
namespace {

constexpr double smallest_weight = 1e-4;
/// A row whose weight proves this many times larger than was thought is chosen again.
constexpr double weight_surprise = 4.0;

constexpr double cost_perturbation = 5e-7;
/// Perturbing costs a clean-up and weakens early bounds, so it waits for this many steps without gain.
constexpr int longest_stall = 40;
/// A violation that nothing can mend or prove is accepted up to this many tolerances.
constexpr double tolerated_tolerances = 8.0;
constexpr double tolerated_violation = 1e-8;

}  // namespace

Status DualSimplex::run(double cutoff) {
  objective_ = cutoff < infinity ? basis_.objective() : 0.0;
  stalled_ = troubles_ = 0;
  shortlist_.clear();
  for (;;) {
    if (objective_ >= cutoff) return Status::cutoff;
    if (vertex_.violated.empty()) return Status::optimal;
    if (const std::optional<Status> reason = progress_.reason_to_stop(basis_.work())) return *reason;
    if (basis_.inverse().is_worn()) {
      refresh();
    } else if (const std::optional<Status> status = iterate(choose_leaving())) {
      return *status;
    }
  }
}

/// Leaves the row of the inverse in the basis.
int DualSimplex::choose_leaving() {
  for (;;) {
    bool is_alone = false;
    const int best = shortlist_.best(basis_, is_alone);
    basis_.compute_inverse_row(best);
    double weight = 0.0;
    for (const Entry& entry : basis_.inverse_row()) weight += entry.value * entry.value;
    basis_.add_work(basis_.inverse_row().size());
    const double expected = std::exchange(vertex_.weight[best], std::max(weight, smallest_weight));
    if (is_alone || !(weight > weight_surprise * expected)) return best;
  }
}

std::optional<Status> DualSimplex::iterate(int leaving) {
  const bool to_upper = vertex_.value[leaving] > vertex_.upper[leaving];
  RatioTest::Request request{.sign = to_upper ? 1.0 : -1.0,
                             .slope = vertex_.violation(leaving) - vertex_.tolerance[leaving],
                             .smallest_pivot = usual_smallest_pivot,
                             .dual_tolerance = 0.5 * problem_.dual_tolerance()};
  basis_.price();
  const std::int64_t work_before = ratio_test_.work();
  Entry choice = ratio_test_.choose(basis_.row(), vertex_, request);
  if (choice.index < 0) {
    if (certificate_.prove_infeasible(request.sign)) return Status::infeasible;
    request.smallest_pivot = desperate_smallest_pivot;
    choice = ratio_test_.choose(basis_.row(), vertex_, request);
    const bool is_slight = vertex_.violation(leaving) <= tolerated_violation;
    if (choice.index < 0 || is_slight) return handle_dead_end(leaving);
  }
  basis_.add_work(100 + ratio_test_.work() - work_before);
  const auto [entering, pivot] = choice;

  // The flips are solved for first, since the update needs the entering column to be the last solve.
  const double objective_before = objective_;
  for (const int v : ratio_test_.flips()) {
    objective_ += vertex_.reduced_cost[v] * basis_.place(v, vertex_.position[v] == Position::at_lower);
  }
  basis_.settle();
  basis_.compute_column(entering, true);
  const double column_pivot = basis_.column_entry(leaving);
  if (!is_stable(pivot, column_pivot, basis_.inverse().num_updates() == 0)) return handle_unstable_pivot(leaving);

  // Harris's test may choose a reduced cost of the wrong sign, which would make the step go backwards.
  double& reduced_cost = vertex_.reduced_cost[entering];
  if (request.sign * pivot * reduced_cost < 0.0) {
    if (std::abs(reduced_cost) > 1e-3 * request.dual_tolerance) basis_.shift_cost(entering, -reduced_cost);
    reduced_cost = 0.0;
  }
  const double target = to_upper ? vertex_.upper[leaving] : vertex_.lower[leaving];
  const double step = (vertex_.value[leaving] - target) / column_pivot;
  const bool is_degenerate = std::abs(reduced_cost) <= request.dual_tolerance;
  objective_ += reduced_cost * step;
  update_weights(entering, leaving, column_pivot);
  basis_.step_values(entering, step);
  vertex_.value[leaving] = target;
  basis_.exchange(entering, leaving, pivot, to_upper);
  shortlist_.follow(basis_, entering);
  progress_.count_iteration();
  watch_for_stall(is_degenerate ? 0.0 : objective_ - objective_before);
  return std::nullopt;
}

/// The row offers no pivot, yet proves nothing.
std::optional<Status> DualSimplex::handle_dead_end(int leaving) {
  if (basis_.inverse().num_updates() > 0) {
    refresh();
    return std::nullopt;
  }
  basis_.correct_values();
  if (!vertex_.violated.contains(leaving))
    return ++troubles_ > most_troubles ? std::optional(Status::failed) : std::nullopt;
  const double widest = std::max(tolerated_tolerances * problem_.primal_tolerance(leaving), tolerated_violation);
  if (vertex_.violation(leaving) > widest) return handle_unstable_pivot(leaving);
  vertex_.tolerance[leaving] = widest;
  vertex_.check(leaving);
  tolerated_.push_back(leaving);
  return std::nullopt;
}

std::optional<Status> DualSimplex::handle_unstable_pivot(int leaving) {
  const bool was_fresh = basis_.inverse().num_updates() == 0;
  if (was_fresh) {
    if (++troubles_ > most_troubles) return Status::failed;
    basis_.inverse().tighten();
    // Other rows go first, and may change the basis for the better.
    vertex_.weight[leaving] *= 1e12;
  }
  refresh();
  return std::nullopt;
}

// Row i of the inverse loses r = column[i] / pivot times the leaving row p, so its squared norm changes by
// r^2 |p|^2 - 2 r i'p. The products i'p are the second values of the column.
void DualSimplex::update_weights(int entering, int leaving, double pivot) {
  const double new_weight = vertex_.weight[leaving] / (pivot * pivot);
  const double twice_inverse = 2.0 / pivot;
  for (const auto& [v, entry, product] : basis_.column()) {
    const double weight = vertex_.weight[v] + entry * (entry * new_weight - twice_inverse * product);
    vertex_.weight[v] = std::max(smallest_weight, weight);
  }
  vertex_.weight[entering] = std::max(smallest_weight, new_weight);
  basis_.add_work(2 * basis_.column().size());
}

void DualSimplex::watch_for_stall(double gain) {
  stalled_ = gain > 0.0 ? 0 : stalled_ + 1;
  if (stalled_ < longest_stall || progress_.iterations_left() < 2 * longest_stall) return;
  perturb();
  objective_ = basis_.objective();
  stalled_ = 0;
}

void DualSimplex::refresh() {
  basis_.refresh();
  if (!flip_to_feasibility()) shift_to_feasibility();
  objective_ = basis_.objective();
}

bool DualSimplex::flip_to_feasibility() {
  bool is_feasible = true;
  for (int v = 0; v < vertex_.size(); ++v) {
    if (vertex_.dual_violation(v) <= problem_.dual_tolerance()) continue;
    if (vertex_.upper[v] - vertex_.lower[v] < infinity) {
      basis_.place(v, vertex_.reduced_cost[v] < 0.0);
    } else {
      is_feasible = false;
    }
  }
  basis_.add_work(vertex_.size());
  basis_.settle();
  return is_feasible;
}

void DualSimplex::shift_to_feasibility() {
  for (int v = 0; v < vertex_.size(); ++v) {
    if (vertex_.dual_violation(v) <= problem_.dual_tolerance()) continue;
    const double side = vertex_.move[v] == Vertex::either ? 0.0 : static_cast<double>(vertex_.move[v]);
    basis_.shift_cost(v, side * jitter(v) * problem_.dual_tolerance() - vertex_.reduced_cost[v]);
  }
  basis_.add_work(vertex_.size());
}

void DualSimplex::perturb() {
  for (int v = 0; v < vertex_.size(); ++v) {
    if (vertex_.move[v] != Vertex::up && vertex_.move[v] != Vertex::down) continue;
    const double size = cost_perturbation * (1.0 + std::abs(basis_.cost(v))) * jitter(v + 31 * progress_.iterations());
    basis_.shift_cost(v, static_cast<double>(vertex_.move[v]) * size);
  }
  basis_.add_work(5 * vertex_.size());
}

}  // namespace conecut::lp
