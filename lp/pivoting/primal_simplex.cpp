#include "lp/pivoting/primal_simplex.hpp"

#include "lp/pivoting/stability.hpp"

namespace conecut::lp {
namespace {

/// Without a pivot of this size, a removed row is left to the next factorisation.
constexpr double safe_pivot = 1e-5;
constexpr int longest_primal_stall = 30;
constexpr double bound_perturbation = 1e-6;
/// Devex weights only grow. From this size on they say little, and start again.
constexpr double largest_weight = 1e8;
/// A ray may leave a row by this share of the size of the row's terms.
constexpr double ray_tolerance = 1e-9;

}  // namespace

Status PrimalSimplex::run(double dual_tolerance) {
  weights_.assign(vertex_.size(), 1.0);
  stalled_ = troubles_ = 0;
  std::optional<Status> status;
  while (!status) {
    if (basis_.inverse().is_worn()) basis_.refresh();
    const int entering = choose_entering(dual_tolerance);
    status = entering < 0 ? Status::optimal : progress_.reason_to_stop(basis_.work());
    if (!status) status = iterate(entering);
  }
  restore_bounds();
  return *status;
}

int PrimalSimplex::choose_entering(double dual_tolerance) const {
  int best = -1;
  double best_score = 0.0;
  for (int v = 0; v < vertex_.size(); ++v) {
    const double gain = vertex_.dual_violation(v);
    if (gain <= dual_tolerance || gain * gain <= best_score * weights_[v]) continue;
    best_score = gain * gain / weights_[v];
    best = v;
  }
  basis_.add_work(vertex_.size());
  return best;
}

std::optional<Status> PrimalSimplex::iterate(int entering) {
  const double direction = vertex_.reduced_cost[entering] < 0.0 ? 1.0 : -1.0;
  const double range = vertex_.upper[entering] - vertex_.lower[entering];
  basis_.compute_column(entering, false);
  Block block = find_block(direction, usual_smallest_pivot);
  if (block.variable < 0 && range == infinity) {
    if (find_ray(entering, direction)) return Status::unbounded;
    block = find_block(direction, desperate_smallest_pivot);
    if (block.variable < 0) return handle_trouble(entering);
  }
  if (range <= block.step) {
    basis_.step_values(entering, direction * range);
    vertex_.make_nonbasic(entering, direction > 0.0);
  } else {
    if (!pivot(entering, direction, block)) return handle_trouble(entering);
    update_weights(entering, block.variable, block.entry);
  }
  progress_.count_iteration();
  stalled_ = block.step > vertex_.tolerance[entering] ? 0 : stalled_ + 1;
  if (stalled_ >= longest_primal_stall) widen_bounds(bound_perturbation);
  return std::nullopt;
}

/// Harris's two passes: the longest step within the tolerances, then the largest pivot that blocks before it.
PrimalSimplex::Block PrimalSimplex::find_block(double direction, double smallest_pivot) const {
  const auto room = [&](int v, double entry) {
    return direction * entry > 0.0 ? vertex_.value[v] - vertex_.lower[v] : vertex_.upper[v] - vertex_.value[v];
  };
  double reach = infinity;
  for (const PairEntry& entry : basis_.column()) {
    const double size = std::abs(entry.first);
    if (size <= smallest_pivot) continue;
    reach =
        std::min(reach, std::max(room(entry.index, entry.first) + 0.5 * vertex_.tolerance[entry.index], 0.0) / size);
  }
  Block best;
  if (reach == infinity) return best;
  for (const PairEntry& entry : basis_.column()) {
    const double size = std::abs(entry.first);
    if (size <= std::max(smallest_pivot, std::abs(best.entry))) continue;
    const double step = std::max(room(entry.index, entry.first), 0.0) / size;
    if (step <= reach) best = {entry.index, entry.first, step};
  }
  basis_.add_work(100 + 8 * basis_.column().size());
  return best;
}

/// A leaving variable that is already beyond its bound stays where it is, and is off its bound until it is placed.
bool PrimalSimplex::pivot(int entering, double direction, const Block& block) {
  basis_.compute_row(block.variable);
  const Entry* const entry = std::ranges::find(basis_.row(), entering, &Entry::index);
  if (entry == basis_.row().end()) return false;
  if (!is_stable(entry->value, block.entry, basis_.inverse().num_updates() == 0)) return false;
  basis_.step_values(entering, direction * block.step);
  basis_.exchange(entering, block.variable, entry->value, direction * block.entry < 0.0);
  double weight = 0.0;
  for (const Entry& term : basis_.inverse_row()) weight += term.value * term.value;
  vertex_.weight[entering] = std::max(weight / (block.entry * block.entry), 1e-4);
  return true;
}

void PrimalSimplex::update_weights(int entering, int leaving, double entry) {
  const double weight = weights_[entering] / (entry * entry);
  for (const auto& [v, value] : basis_.row()) weights_[v] = std::max(weights_[v], value * value * weight);
  weights_[leaving] = std::max(weight, 1.0);
  if (weights_[entering] > largest_weight) std::ranges::fill(weights_, 1.0);
  basis_.add_work(2 * basis_.row().size());
}

bool PrimalSimplex::find_ray(int entering, double direction) {
  const int n = problem_.num_columns();
  const auto is_blocked = [&](int v, double rate) {
    return rate > 0.0 ? problem_.given_upper(v) < infinity : problem_.given_lower(v) > -infinity;
  };
  ray_.assign(n, 0.0);
  if (is_blocked(entering, direction)) return false;
  if (entering < n) ray_[entering] = direction;
  for (const PairEntry& entry : basis_.column()) {
    const double rate = -direction * entry.first;
    if (entry.index < n && !is_blocked(entry.index, rate)) ray_[entry.index] = rate;
  }
  double slope = 0.0;
  double cost_terms = 0.0;
  double length = 0.0;
  for (int j = 0; j < n; ++j) {
    slope += problem_.cost()[j] * ray_[j];
    cost_terms += std::abs(problem_.cost()[j] * ray_[j]);
    length = std::max(length, std::abs(ray_[j]));
  }
  basis_.add_work(2 * problem_.matrix().nonzeros());
  for (int i = 0; i < problem_.num_rows(); ++i) {
    double rate = 0.0;
    double terms = 0.0;
    for (const auto& [j, value] : problem_.matrix().row(i)) {
      rate += value * ray_[j];
      terms += std::abs(value * ray_[j]);
    }
    if (std::abs(rate) > ray_tolerance * terms + 10.0 * drop_tolerance * length && is_blocked(n + i, rate))
      return false;
  }
  return slope < -ray_tolerance * cost_terms;
}

std::optional<Status> PrimalSimplex::handle_trouble(int entering) {
  if (basis_.inverse().num_updates() == 0) {
    if (++troubles_ > most_troubles) return Status::failed;
    basis_.inverse().tighten();
    weights_[entering] *= largest_weight;
  }
  basis_.refresh();
  return std::nullopt;
}

void PrimalSimplex::widen_bounds(double width) {
  for (int v = 0; v < vertex_.size(); ++v) {
    if (!vertex_.is_basic(v)) continue;
    const double margin = width * jitter(v + 31 * progress_.iterations());
    vertex_.lower[v] = std::min(vertex_.lower[v], vertex_.value[v] - margin);
    vertex_.upper[v] = std::max(vertex_.upper[v], vertex_.value[v] + margin);
  }
  stalled_ = 0;
  basis_.add_work(5 * vertex_.size());
}

void PrimalSimplex::restore_bounds() {
  for (int v = 0; v < vertex_.size(); ++v) {
    basis_.load_bounds(v);
    if (!vertex_.is_basic(v)) basis_.place(v, vertex_.position[v] == Position::at_upper);
  }
  basis_.settle();
  basis_.correct_values();
  basis_.add_work(10 * vertex_.size());
}

int PrimalSimplex::force_in(int entering) {
  basis_.compute_column(entering, false);
  double direction = vertex_.reduced_cost[entering] < 0.0 ? 1.0 : -1.0;
  Block block = find_block(direction, safe_pivot);
  if (block.variable < 0) block = find_block(direction = -direction, safe_pivot);
  return block.variable >= 0 && pivot(entering, direction, block) ? block.variable : -1;
}

}  // namespace conecut::lp
