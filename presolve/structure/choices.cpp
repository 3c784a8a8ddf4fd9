#include "presolve/structure/choices.hpp"

#include <algorithm>
#include <cmath>

#include "model/validation.hpp"

namespace conecut::presolve {
namespace {

/// Whether one side of a row, as sign * row <= limit, lets at most one of these binaries be 1.
bool forbids_pairs(const Problem& problem, int row, double sign, std::span<const Entry> binaries) {
  double room = sign * (sign > 0.0 ? problem.row_upper : problem.row_lower)[row];
  double least = infinity, next = infinity;
  std::size_t found = 0;
  for (const auto& [column, value] : problem.rows[row]) {
    const double weight = sign * value;
    room -= weight * (weight > 0.0 ? problem.lower : problem.upper)[column];
    if (weight < 0.0 || !std::ranges::binary_search(binaries, column, {}, &Entry::index)) continue;
    ++found;
    next = std::min(next, std::max(least, weight));
    least = std::min(least, weight);
  }
  constexpr double margin = 1e-4;
  return found == binaries.size() && least + next > room + margin * std::max(1.0, std::abs(room));
}

}  // namespace

bool is_choice(const Problem& problem, const SparseRows& columns, std::span<const Entry> terms) {
  const auto is_on_binary = [&](const Entry& term) {
    return is_binary(problem, term.index) && problem.lower[term.index] == 0.0;
  };
  if (terms.empty() || !std::ranges::all_of(terms, is_on_binary)) return false;
  return terms.size() == 1 || std::ranges::any_of(columns[terms[0].index], [&](const Entry& entry) {
           return forbids_pairs(problem, entry.index, entry.value > 0.0 ? 1.0 : -1.0, terms);
         });
}

}  // namespace conecut::presolve
