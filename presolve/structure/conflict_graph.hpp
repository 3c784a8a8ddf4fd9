#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::presolve {

/// The statement that a binary column is 1, or that it is 0.
struct Literal {
  static Literal of(int column, bool is_one) { return {2 * column + (is_one ? 1 : 0)}; }

  int column() const { return index / 2; }
  bool is_one() const { return index % 2 == 1; }
  Literal negated() const { return {index ^ 1}; }
  double value(std::span<const double> x) const { return is_one() ? x[column()] : 1.0 - x[column()]; }

  int index = 0;
};

/// The pairs of literals that cannot both be true. A row's pairs are kept implicitly, so a long row costs no more
/// than its length.
class ConflictGraph {
 public:
  /// Takes the conflicts of the problem's rows under these bounds.
  ConflictGraph(const Problem& problem, std::span<const double> lower, std::span<const double> upper);

  void add(Literal first, Literal second) {
    pairs_[first.index].push_back(second);
    pairs_[second.index].push_back(first);
  }
  /// Whether one row lets at most one of the columns of these sorted terms be 1.
  bool has_row_against_pairs_of(std::span<const Entry> terms) const;

  /// Calls visit(neighbour), perhaps more than once for the same one. Returns the number of steps that it took.
  template <class Visit>
  std::int64_t for_each_neighbour(Literal literal, Visit visit) const {
    std::int64_t steps = std::ssize(pairs_[literal.index]);
    for (const Literal other : pairs_[literal.index]) visit(other);
    for (const auto& [knapsack, weight] : knapsacks_of_[literal.index]) {
      const double slack = capacities_[knapsack] - weight;
      for (const auto& [other, other_weight] : knapsacks_[knapsack]) {
        ++steps;
        if (other_weight <= slack) break;
        if (other != literal.index) visit(Literal{other});
      }
    }
    return steps;
  }

 private:
  SparseRows knapsacks_;  // the weights of literals, heaviest first
  SparseRows knapsacks_of_;
  std::vector<double> capacities_;
  std::vector<std::vector<Literal>> pairs_;
};

}  // namespace conecut::presolve
