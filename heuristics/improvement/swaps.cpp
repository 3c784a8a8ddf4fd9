#include "heuristics/improvement/swaps.hpp"

#include <algorithm>
#include <cmath>

namespace conecut::heuristics {
namespace {

constexpr double swap_deposit = 1e6;     // a solve that ends within some 20 ms never pays for swaps
constexpr double fruitless_share = 0.1;  // of the work on nodes, which an attempt may spend without a success
constexpr double paying_gap_share = 0.01;
constexpr double least_improvement = 1e-6;
constexpr std::size_t most_neighbours = 1000;
constexpr double failure_penalty = 0.25;  // in rank, for sharing a column with an exchange that failed
constexpr double pair_penalty = 0.5;      // in rank, since two slopes promise more than they keep
constexpr int most_iterations = 30;       // a longer solve is nearly always of an infeasible neighbour
constexpr std::int64_t work_per_ranking = 50;
constexpr std::int64_t work_per_update = 10;

bool share_a_column(Exchange a, Exchange b) {
  return (a.down != Exchange::none && a.down == b.down) || (a.up != Exchange::none && a.up == b.up);
}

/// How much further, in the 1-norm, the exchange takes `point` from `x`.
double retreat_from(std::span<const double> x, std::span<const double> point, Exchange exchange) {
  const auto retreat = [&](int j, double step) {
    return j == Exchange::none ? 0.0 : std::abs(point[j] + step - x[j]) - std::abs(point[j] - x[j]);
  };
  return retreat(exchange.down, -1.0) + retreat(exchange.up, 1.0);
}

}  // namespace

void Swaps::search(NodeView& node) {
  if (node.incumbent().empty() || (node.incumbent_objective() >= centre_objective_ && neighbours_.empty())) return;
  budget_.attempt(node, swap_deposit, [&] { descend(node); });
}

void Swaps::descend(NodeView& node) {
  double fruitless_work = forced_ ? infinity : fruitless_share * static_cast<double>(node.effort().nodes);
  winner_ = nullptr;
  std::int64_t last_success = node.effort().plugin;
  while (!node.should_stop()) {
    if (node.incumbent_objective() < centre_objective_) {
      // Steps that close the gap this fast are worth more than nodes, and may go on.
      const double gain = centre_objective_ - node.incumbent_objective();
      const bool pays = std::isfinite(gain) && gain > paying_gap_share * (centre_objective_ - node.bound());
      centre_on_incumbent(node);
      if (pays) {
        const std::int64_t step_work = node.effort().plugin - last_success;
        budget_.extend(step_work);
        fruitless_work = std::max(fruitless_work, static_cast<double>(step_work));
      }
      last_success = node.effort().plugin;
    } else if (neighbours_.empty() || budget_.must_stop(node) ||
               static_cast<double>(node.effort().plugin - last_success) > fruitless_work) {
      return;
    } else {
      try_best_neighbour(node);
    }
  }
}

void Swaps::centre_on_incumbent(NodeView& node) {
  const Problem& problem = node.problem();
  centre_.assign(node.incumbent().begin(), node.incumbent().end());
  centre_objective_ = node.incumbent_objective();
  fixed_lower_ = problem.lower;
  fixed_upper_ = problem.upper;
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (problem.integer[j]) fixed_lower_[j] = fixed_upper_[j] = centre_[j] = std::round(centre_[j]);
  }
  const ipm::Solution& solution = winner_ != nullptr ? *winner_ : solve_at(node, {});
  winner_ = nullptr;
  centre_objective_ = node.incumbent_objective();
  if (solution.status == ipm::Status::optimal) {
    list_neighbours(node, solution.reduced_costs, solution.objective);
  } else {
    list_neighbours(node, problem.cost, -infinity);
  }
}

/// Ranks by the slope, scaled to at most one, and by the way towards the node's solution.
void Swaps::list_neighbours(NodeView& node, std::span<const double> slopes, double bound) {
  if (!finder_) finder_.emplace(node.structure());
  const std::vector<Exchange> exchanges = finder_->around(centre_, {node.root_lower(), node.root_upper()}, slopes);
  node.charge(finder_->work() + work_per_ranking * std::ssize(exchanges));
  double steepest = least_improvement;
  for (const Exchange exchange : exchanges) steepest = std::max(steepest, -exchange.change(slopes));

  neighbours_.clear();
  for (const Exchange exchange : exchanges) {
    const double change = exchange.change(slopes);
    if (bound + change >= target()) continue;
    const bool is_pair = exchange.down != Exchange::none && exchange.up != Exchange::none;
    const double rank = change / steepest + retreat_from(node.x(), centre_, exchange) + (is_pair ? pair_penalty : 0.0);
    neighbours_.push_back({exchange, bound + change, rank});
  }
  if (neighbours_.size() <= most_neighbours) return;
  std::ranges::stable_sort(neighbours_, {}, &Neighbour::rank);
  neighbours_.resize(most_neighbours);
}

void Swaps::try_best_neighbour(NodeView& node) {
  const auto best = std::ranges::min_element(neighbours_, {}, &Neighbour::rank);
  const Exchange tried = best->exchange;
  neighbours_.erase(best);
  const ipm::Solution& solution = solve_at(node, tried);
  if (node.incumbent_objective() < centre_objective_) {
    winner_ = &solution;
    return;
  }
  const bool has_slopes = solution.status == ipm::Status::optimal;
  node.charge(work_per_update * std::ssize(neighbours_));
  for (Neighbour& neighbour : neighbours_) {
    if (share_a_column(neighbour.exchange, tried)) neighbour.rank += failure_penalty;
    if (!has_slopes) continue;
    const double change = neighbour.exchange.change(solution.reduced_costs) - tried.change(solution.reduced_costs);
    neighbour.bound = std::max(neighbour.bound, solution.objective + change);
  }
  std::erase_if(neighbours_, [this](const Neighbour& neighbour) { return neighbour.bound >= target(); });
}

const ipm::Solution& Swaps::solve_at(NodeView& node, Exchange exchange) {
  ipm::Settings settings;
  settings.iteration_limit = most_iterations;
  settings.should_stop = [&node] { return node.should_stop(); };
  exchange.apply(fixed_lower_);
  exchange.apply(fixed_upper_);
  const ipm::Solution& solution = engine_.solve(node.problem(), {fixed_lower_, fixed_upper_}, settings);
  exchange.apply(fixed_lower_, -1.0);
  exchange.apply(fixed_upper_, -1.0);
  node.charge(solution.work);
  const bool is_better = solution.status == ipm::Status::optimal && solution.objective < target();
  if (is_better && !node.submit(solution.x)) node.complete(solution.x);
  return solution;
}

double Swaps::target() const { return centre_objective_ - least_improvement * std::abs(centre_objective_); }

}  // namespace conecut::heuristics
