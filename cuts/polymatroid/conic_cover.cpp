#include "cuts/polymatroid/conic_cover.hpp"

#include <algorithm>

#include "cuts/mir/knapsack_cover.hpp"

namespace conecut::cuts {

std::optional<Inequality> conic_cover(const Inequality& knapsack, const ColumnDomains& domains,
                                      std::span<const double> x, std::int64_t& work) {
  MixedRow row;
  row.rhs = knapsack.rhs;
  for (const auto& [column, value] : knapsack.terms) {
    if (domains.lower[column] == domains.upper[column]) {
      row.rhs -= value * domains.lower[column];
      continue;
    }
    if (!domains.is_binary(column)) return std::nullopt;
    row.integers.push_back({column, Anchor::lower, value, std::clamp(x[column], 0.0, 1.0), 1.0});
    if (value < 0.0) row.complement(row.integers.back());
  }
  if (!KnapsackCover().round(row, work)) return std::nullopt;

  Inequality cover;
  for (Term& term : row.integers) {
    if (term.anchor == Anchor::upper) row.complement(term);
    if (term.coefficient != 0.0) cover.terms.push_back({term.quantity, term.coefficient});
  }
  cover.rhs = row.rhs;
  return cover;
}

}  // namespace conecut::cuts
