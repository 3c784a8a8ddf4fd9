#include "cuts/linear/conflict_graph.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "cuts/sums.hpp"

namespace conecut::cuts {
namespace {

constexpr double conflict_margin = 1e-5;  // relative to the largest term: well above the feasibility tolerance
constexpr std::int64_t work_per_row_term = 20;

}  // namespace

ConflictGraph::ConflictGraph(Round& round) {
  const Problem& problem = round.node().problem();
  for (int i = 0; i < problem.num_rows(); ++i) {
    add_row(problem.rows[i], 1.0, problem.row_upper[i], round.domains());
    add_row(problem.rows[i], -1.0, -problem.row_lower[i], round.domains());
  }
  const int literals = 2 * problem.num_columns();
  knapsacks_of_ = knapsacks_.transposed(literals);
  pairs_.resize(literals);
  round.charge(work_per_row_term * problem.rows.nonzeros());
}

void ConflictGraph::add(const Implications& implications, const ColumnDomains& domains) {
  for (const auto& [column, side, value] : implications.bounds) {
    if (!domains.is_binary(column)) continue;
    const Literal excluded = Literal::of(column, side == Side::upper);
    pairs_[implications.literal.index].push_back(excluded);
    pairs_[excluded.index].push_back(implications.literal);
  }
}

/// For `sign * terms'x <= side`.
void ConflictGraph::add_row(std::span<const Entry> terms, double sign, double side, const ColumnDomains& domains) {
  if (side == infinity) return;
  items_.clear();
  CompensatedSum room(side);
  double largest_term = std::max(1.0, std::abs(side));
  for (const auto& [column, value] : terms) {
    const double a = sign * value;
    const double least = a * (a > 0.0 ? domains.lower[column] : domains.upper[column]);
    if (!std::isfinite(least)) return;
    room.add(-least);
    largest_term = std::max({largest_term, std::abs(least), std::abs(a)});
    if (domains.is_binary(column)) items_.push_back({Literal::of(column, a > 0.0).index, std::abs(a)});
  }
  if (items_.size() < 2) return;
  const double capacity = room.value() + conflict_margin * largest_term;
  std::ranges::stable_sort(items_, std::greater{}, &Entry::value);
  const double heaviest = items_.front().value;
  std::erase_if(items_, [&](const Entry& item) { return item.value + heaviest <= capacity; });
  if (items_.size() < 2) return;
  knapsacks_.append(items_);
  capacities_.push_back(capacity);
}

}  // namespace conecut::cuts
