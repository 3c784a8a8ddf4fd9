#pragma once

#include <span>
#include <utility>
#include <vector>

#include "conecut/node.hpp"

namespace conecut::cuts {

/// terms'x <= rhs, with each column at most once.
struct Inequality {
  std::vector<Entry> terms;
  double rhs = 0.0;
};

/// The bounds and integrality under which a cut must hold.
struct ColumnDomains {
  static ColumnDomains at_root(const NodeView& node) {
    return {node.root_lower(), node.root_upper(), node.problem().integer};
  }
  bool is_binary(int column) const { return integer[column] && lower[column] == 0.0 && upper[column] == 1.0; }

  std::span<const double> lower;
  std::span<const double> upper;
  const std::vector<bool>& integer;
};

/// The distance by which x violates the inequality; negative if x satisfies it.
double efficacy(const Inequality& cut, std::span<const double> x);

/// Makes a cut fit for a relaxation without losing a point of the domains: removes fixed columns and tiny
/// coefficients, shrinks oversized ones, and scales to small integers or else to a largest coefficient near 1.
/// Returns false when that cannot be done, or too little is left. The cut must come in units in which its rounding
/// errors are negligible beside 1.
bool clean(Inequality& cut, const ColumnDomains& domains);

/// Cleans a cut that holds in the whole tree, and adds it. Returns whether it was taken.
inline bool add_cleaned(NodeView& node, Inequality cut) {
  return clean(cut, ColumnDomains::at_root(node)) &&
         node.add_cut(Row{.terms = std::move(cut.terms), .upper = cut.rhs}, Scope::global);
}

}  // namespace conecut::cuts
