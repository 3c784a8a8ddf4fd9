#pragma once

#include <cstdint>
#include <vector>

#include "cuts/linear/probing.hpp"

namespace conecut::cuts {

/// The pairs of literals that cannot both be true. A row's pairs are kept implicitly, so a long row costs no more
/// than its length.
class ConflictGraph {
 public:
  /// Takes the conflicts of the problem's rows.
  explicit ConflictGraph(Round& round);
  void add(const Implications& implications, const ColumnDomains& domains);

  /// Calls visit(neighbour), perhaps more than once for the same one. Returns the number of steps that it took.
  template <class Visit>
  std::int64_t for_each_neighbour(Literal literal, Visit visit) const {
    std::int64_t steps = std::ssize(pairs_[literal.index]);
    for (const Literal other : pairs_[literal.index]) visit(other);
    for (const auto& [knapsack, weight] : knapsacks_of_[literal.index]) {
      const double room = capacities_[knapsack] - weight;
      for (const auto& [other, other_weight] : knapsacks_[knapsack]) {
        ++steps;
        if (other_weight <= room) break;
        if (other != literal.index) visit(Literal{other});
      }
    }
    return steps;
  }

 private:
  void add_row(std::span<const Entry> terms, double sign, double side, const ColumnDomains& domains);

  SparseRows knapsacks_;  // the weights of literals, heaviest first
  SparseRows knapsacks_of_;
  std::vector<double> capacities_;
  std::vector<std::vector<Literal>> pairs_;
  std::vector<Entry> items_;
};

}  // namespace conecut::cuts
