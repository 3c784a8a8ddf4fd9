#include "presolve/structure/conflict_graph.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace conecut::presolve {
namespace {

constexpr double conflict_margin = 1e-5;  // relative to the largest term: well above the feasibility tolerance

}  // namespace

ConflictGraph::ConflictGraph(const Problem& problem, std::span<const double> lower, std::span<const double> upper)
    : pairs_(2 * problem.cost.size()) {
  std::vector<Entry> items;
  // For sign * terms'x <= side.
  const auto add_side = [&](std::span<const Entry> terms, double sign, double side) {
    items.clear();
    double slack = side;
    double largest_term = std::max(1.0, std::abs(side));
    for (const auto& [j, value] : terms) {
      const double a = sign * value;
      const double least = a * (a > 0.0 ? lower[j] : upper[j]);
      slack -= least;
      if (!std::isfinite(slack)) return;
      largest_term = std::max({largest_term, std::abs(least), std::abs(a)});
      if (problem.integer[j] && lower[j] == 0.0 && upper[j] == 1.0)
        items.push_back({Literal::of(j, a > 0.0).index, std::abs(a)});
    }
    if (items.size() < 2) return;
    const double capacity = slack + conflict_margin * largest_term;
    std::ranges::stable_sort(items, std::greater{}, &Entry::value);
    const double heaviest = items.front().value;
    std::erase_if(items, [&](const Entry& item) { return item.value + heaviest <= capacity; });
    if (items.size() < 2) return;
    knapsacks_.append(items);
    capacities_.push_back(capacity);
  };
  for (int i = 0; i < problem.num_rows(); ++i) {
    add_side(problem.rows[i], 1.0, problem.row_upper[i]);
    add_side(problem.rows[i], -1.0, -problem.row_lower[i]);
  }
  knapsacks_of_ = knapsacks_.transposed(2 * problem.num_columns());
}

bool ConflictGraph::has_row_against_pairs_of(std::span<const Entry> terms) const {
  return std::ranges::any_of(knapsacks_of_[Literal::of(terms[0].index, true).index], [&](const Entry& knapsack) {
    std::size_t found = 0;
    double lightest = infinity, next = infinity;
    for (const auto& [index, weight] : knapsacks_[knapsack.index]) {
      const Literal item{index};
      if (!item.is_one() || !std::ranges::binary_search(terms, item.column(), {}, &Entry::index)) continue;
      ++found;
      next = std::exchange(lightest, weight);
    }
    return found == terms.size() && lightest + next > capacities_[knapsack.index];
  });
}

}  // namespace conecut::presolve
