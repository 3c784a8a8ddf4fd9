#pragma once

#include <span>
#include <vector>

#include "cuts/linear/round.hpp"

namespace conecut::cuts {

/// The statement that a binary column is 1, or that it is 0.
struct Literal {
  static Literal of(int column, bool is_one) { return {2 * column + (is_one ? 1 : 0)}; }

  int column() const { return index / 2; }
  bool is_one() const { return index % 2 == 1; }
  Literal negated() const { return {index ^ 1}; }
  double value(std::span<const double> x) const { return is_one() ? x[column()] : 1.0 - x[column()]; }
  /// Adds a multiple of the literal's truth value to the left side.
  void add_to(Inequality& cut, double coefficient) const {
    cut.terms.push_back({column(), is_one() ? coefficient : -coefficient});
    if (!is_one()) cut.rhs -= coefficient;
  }

  int index = 0;
};

/// A literal, and the bounds that propagation derives from it.
struct Implications {
  Literal literal;
  std::vector<BoundChange> bounds;
};

/// Tries both values of each binary column, the first time that it is fractional at the root.
class Probing {
 public:
  /// Appends what it learns, which holds in the whole tree, and fixes a column if one of its values fails.
  /// Returns false if that leaves the node empty.
  bool probe(Round& round, std::vector<Implications>& learnt);

 private:
  std::vector<bool> probed_;
};

}  // namespace conecut::cuts
