#pragma once

#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "presolve/structure/conflict_graph.hpp"

namespace conecut::cuts {

using presolve::Literal;

/// Adds a multiple of the literal's truth value to the left side.
inline void add_literal(Inequality& cut, Literal literal, double coefficient) {
  cut.terms.push_back({literal.column(), literal.is_one() ? coefficient : -coefficient});
  if (!literal.is_one()) cut.rhs -= coefficient;
}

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
