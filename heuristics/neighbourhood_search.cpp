#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include "conecut/plugins.hpp"
#include "heuristics/budget.hpp"
#include "heuristics/fingerprints.hpp"
#include "heuristics/fixing.hpp"
#include "model/size.hpp"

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

/// Fixes most integer columns, and solves what is left as a subproblem. The share that stays free grows after a
/// subproblem that was exhausted in vain, and shrinks after one that was too hard.
class NeighbourhoodSearch : public Heuristic {
 public:
  static constexpr bool needs_convex_problem = true;

  void search(NodeView& node) final {
    if (root_work_ == 0) root_work_ = node.effort().nodes;
    if (node.is_subproblem() || centre(node).empty()) return;
    const double deposit = std::max(least_deposit, deposit_in_roots * static_cast<double>(root_work_));
    budget_.attempt(node, deposit, [&] { explore(node); });
  }

 protected:
  struct Box {
    std::vector<double> lower;
    std::vector<double> upper;
  };

  NeighbourhoodSearch(const PluginOptions& options, int patience) : budget_(options, patience) {}

 private:
  /// The point at which columns are fixed, once rounded. Empty when there is none yet.
  virtual std::span<const double> centre(const NodeView& node) const = 0;
  /// Gives the bounds of the neighbourhood, or nothing when it is known to hold no better point.
  virtual std::optional<Box> neighbourhood(NodeView& node, std::span<const int> to_fix,
                                           std::span<const int> to_free) = 0;

  enum class Outcome { improved, exhausted, too_hard };

  void explore(NodeView& node) {
    const Problem& problem = node.convex_problem();
    node.charge(work_per_nonzero * size_of(problem));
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

  Outcome solve(NodeView& node, const Box& box) {
    Problem subproblem = node.convex_problem();
    subproblem.lower = box.lower;
    subproblem.upper = box.upper;
    const SubproblemResult result = node.solve_subproblem(
        subproblem, {.work = budget_.left(node), .nodes = most_nodes, .cutoff = cutoff_for(node)});
    // The point was checked before postsolve, which can magnify its errors.
    if (!result.x.empty() && (node.submit(result.x) || node.complete(result.x))) return Outcome::improved;
    return result.finished ? Outcome::exhausted : Outcome::too_hard;
  }

  /// The steps shrink, so that the share settles.
  void adapt(Outcome outcome) {
    if (outcome == Outcome::improved) return;
    const double factor = 1.0 + std::max(least_step, 1.0 / std::sqrt(++attempts_));
    free_share_ = outcome == Outcome::exhausted ? free_share_ * factor : free_share_ / factor;
    free_share_ = std::clamp(free_share_, least_free_share, most_free_share);
  }

  Budget budget_;
  Fingerprints explored_;
  std::int64_t root_work_ = 0;
  double free_share_ = 0.0;  // zero until the first attempt sets it
  int attempts_ = 0;
};

constexpr int most_refuted_fixings = 10;

/// Relaxation-enforced neighbourhood search: looks for the best rounding of the node's solution.
class Rens final : public NeighbourhoodSearch {
 public:
  static std::vector<Option> options() { return {Budget::option(0.05)}; }
  explicit Rens(const PluginOptions& options) : NeighbourhoodSearch(options, /*patience=*/1) {}

 private:
  std::span<const double> centre(const NodeView& node) const override { return node.x(); }

  // Rounded values need not fit together, so the fixings are propagated, the surest first. A refuted one is left out.
  std::optional<Box> neighbourhood(NodeView& node, std::span<const int> to_fix, std::span<const int> to_free) override {
    const auto x = node.x();
    int refuted = 0;
    for (auto column = to_fix.rbegin(); column != to_fix.rend(); ++column) {
      const int j = *column;
      if (node.lower()[j] == node.upper()[j] || try_to_fix(node, j, nearest_allowed(node, j, x[j]))) continue;
      if (++refuted > most_refuted_fixings || node.should_stop()) return std::nullopt;
    }
    Box box{node.problem().lower, node.problem().upper};
    for (const int j : integer_columns(node.problem())) {
      box.lower[j] = node.lower()[j];
      box.upper[j] = node.upper()[j];
    }
    // A free column ranges over the integers next to its value.
    for (const int j : to_free) {
      const double below = is_integral(x[j]) ? std::round(x[j]) - 1.0 : std::floor(x[j]);
      const double above = is_integral(x[j]) ? std::round(x[j]) + 1.0 : std::ceil(x[j]);
      box.lower[j] = nearest_allowed(node, j, below);
      box.upper[j] = nearest_allowed(node, j, above);
    }
    return box;
  }
};

/// Relaxation-induced neighbourhood search: fixes the columns on which the incumbent and the node's solution agree.
class Rins final : public NeighbourhoodSearch {
 public:
  static std::vector<Option> options() { return {Budget::option(0.1)}; }
  explicit Rins(const PluginOptions& options) : NeighbourhoodSearch(options, /*patience=*/2) {}

 private:
  std::span<const double> centre(const NodeView& node) const override { return node.incumbent(); }

  // The node's own bounds play no part. Continuous columns keep the problem's, which leave presolve the most freedom.
  std::optional<Box> neighbourhood(NodeView& node, std::span<const int> to_fix,
                                   std::span<const int> /*to_free*/) override {
    Box box{node.problem().lower, node.problem().upper};
    for (const int j : integer_columns(node.problem())) {
      box.lower[j] = node.root_lower()[j];
      box.upper[j] = node.root_upper()[j];
    }
    for (const int j : to_fix) {
      box.lower[j] = box.upper[j] = std::clamp(std::round(node.incumbent()[j]), box.lower[j], box.upper[j]);
    }
    return box;
  }
};

}  // namespace

PluginRecipe rens_heuristic() { return recipe_for<Heuristic, Rens>("rens"); }
PluginRecipe rins_heuristic() { return recipe_for<Heuristic, Rins>("rins"); }

}  // namespace conecut::heuristics
