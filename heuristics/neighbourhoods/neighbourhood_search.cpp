#include "heuristics/neighbourhoods/neighbourhood_search.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "heuristics/fixing.hpp"

namespace conecut::heuristics {
namespace {

constexpr double least_deposit = 4e6;      // even a tiny subproblem has to be presolved and set up
constexpr double deposit_in_roots = 0.25;  // and a large one costs a fair part of the root
constexpr std::int64_t most_nodes = 500;
constexpr double least_progress = 0.01;  // of the gap at the node
constexpr double least_relative_progress = 1e-6;

constexpr double agreement = 1e-3;  // an interior-point solution is never quite on its bounds
constexpr double first_free_share = 0.4;
constexpr double most_free_share = 0.8;
constexpr double least_free_share = 1e-3;
constexpr double least_step = 0.15;
constexpr std::int64_t work_per_nonzero = 20;

/// A random key for each column, in which the columns of a short row tend to be low together. Columns that are
/// freed one by one mostly stay pinned by their rows; those of one row can trade places.
std::vector<double> keys_by_row(NodeView& node) {
  const Problem& problem = node.problem();
  std::vector<double> keys(problem.num_columns(), infinity);
  for (int i = 0; i < problem.num_rows(); ++i) {
    const auto integers = std::ranges::count_if(problem.rows[i], [&](Entry e) { return problem.integer[e.index]; });
    if (integers < 2) continue;
    const double key = node.random() * static_cast<double>(integers);
    for (const Entry& entry : problem.rows[i]) keys[entry.index] = std::min(keys[entry.index], key);
  }
  return keys;
}

struct Ranking {
  std::vector<int> columns;  ///< the integers that the root leaves free, those most in need of freedom first
  int disputed = 0;          ///< how many of them differ between the node's solution and the rounded centre
};

Ranking rank_columns(NodeView& node, std::span<const double> centre) {
  const std::vector<double> keys = keys_by_row(node);
  const auto lower = node.root_lower();
  const auto upper = node.root_upper();
  std::vector<std::tuple<double, double, double, int>> ranked;
  Ranking ranking;
  for (const int j : integer_columns(node.problem())) {
    if (lower[j] == upper[j]) continue;
    const double difference = std::abs(node.x()[j] - std::round(centre[j]));
    if (difference > agreement) ++ranking.disputed;
    ranked.emplace_back(difference > agreement ? -difference : 0.0, keys[j], node.random(), j);
  }
  std::ranges::sort(ranked);
  for (const auto& entry : ranked) ranking.columns.push_back(std::get<int>(entry));
  return ranking;
}

double cutoff_for(const NodeView& node) {
  const double objective = node.incumbent_objective();
  if (objective == infinity) return infinity;
  const double gap = std::isfinite(node.bound()) ? objective - node.bound() : 0.0;
  return objective - std::max(least_progress * gap, least_relative_progress * std::abs(objective));
}

}  // namespace

void NeighbourhoodSearch::search(NodeView& node) {
  if (root_work_ == 0) root_work_ = node.effort().nodes;
  if (node.is_subproblem() || centre(node).empty()) return;
  const double deposit = std::max(least_deposit, deposit_in_roots * static_cast<double>(root_work_));
  budget_.attempt(node, deposit, [&] { explore(node); });
}

void NeighbourhoodSearch::explore(NodeView& node) {
  const Problem& problem = node.problem();
  node.charge(work_per_nonzero * (problem.rows.nonzeros() + problem.cone_rows.nonzeros() + problem.num_columns()));
  const Ranking ranking = rank_columns(node, centre(node));
  if (ranking.columns.empty()) return;
  const auto count = static_cast<double>(ranking.columns.size());
  if (free_share_ == 0.0) free_share_ = std::clamp(ranking.disputed / count, least_free_share, first_free_share);

  const auto freed = static_cast<std::size_t>(std::max(1.0, std::round(free_share_ * count)));
  const std::span<const int> columns = ranking.columns;
  const std::optional<Box> box = neighbourhood(node, columns.subspan(freed), columns.first(freed));
  if (!box) return adapt(Outcome::exhausted);

  std::vector<double> bounds = box->lower;
  bounds.insert(bounds.end(), box->upper.begin(), box->upper.end());
  adapt(explored_.insert(bounds) ? solve(node, *box) : Outcome::exhausted);
}

NeighbourhoodSearch::Outcome NeighbourhoodSearch::solve(NodeView& node, const Box& box) {
  Problem subproblem = node.problem();
  subproblem.lower = box.lower;
  subproblem.upper = box.upper;
  const SubproblemResult result =
      node.solve_subproblem(subproblem, {.work = budget_.left(node), .nodes = most_nodes, .cutoff = cutoff_for(node)});
  // The point was checked before postsolve, which can magnify its errors.
  if (!result.x.empty() && (node.submit(result.x) || node.complete(result.x))) return Outcome::improved;
  return result.finished ? Outcome::exhausted : Outcome::too_hard;
}

/// The steps shrink, so that the share settles.
void NeighbourhoodSearch::adapt(Outcome outcome) {
  if (outcome == Outcome::improved) return;
  const double factor = 1.0 + std::max(least_step, 1.0 / std::sqrt(++attempts_));
  free_share_ = outcome == Outcome::exhausted ? free_share_ * factor : free_share_ / factor;
  free_share_ = std::clamp(free_share_, least_free_share, most_free_share);
}

}  // namespace conecut::heuristics
