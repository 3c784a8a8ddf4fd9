#pragma once

#include <span>
#include <vector>

#include "cuts/mir/mixed_row.hpp"
#include "cuts/mir/snapshot.hpp"
#include "cuts/sums.hpp"

namespace conecut::cuts {

/// Rewrites an inequality on a snapshot's quantities in their distances from bounds, and back.
class Substitution {
 public:
  explicit Substitution(const Snapshot& snapshot) : snapshot_(snapshot) {}

  /// The bound of a continuous quantity that is nearest to its value. Among equals it prefers one that lets the term
  /// be dropped, and then a variable bound, which moves weight to an integer.
  Anchor nearest_anchor(int quantity, double coefficient) const;

  /// Rewrites `sign * terms'quantities <= 0`. Integers are measured from their nearer bound, and the others from
  /// `choose_anchor(quantity, coefficient)`. Returns false if a bound that it needs is infinite.
  template <class ChooseAnchor>
  bool apply(std::span<const Entry> terms, double sign, MixedRow& row, ChooseAnchor choose_anchor) {
    begin(row);
    for (const auto& [quantity, value] : terms) {
      const double a = sign * value;
      if (snapshot_[quantity].integer) {
        sum_.add(quantity, a);
      } else if (!add_continuous(quantity, a, choose_anchor(quantity, a), row)) {
        return false;
      }
    }
    return add_integers(row);
  }
  bool apply(std::span<const Entry> terms, double sign, MixedRow& row) {
    return apply(terms, sign, row, [this](int quantity, double a) { return nearest_anchor(quantity, a); });
  }

  /// Writes a row in columns alone. Returns the number of terms that it visited.
  int undo(const MixedRow& row, Inequality& cut);

 private:
  void begin(MixedRow& row);
  bool add_continuous(int quantity, double a, Anchor anchor, MixedRow& row);
  bool add_integers(MixedRow& row);
  VariableBound bound_at(int quantity, Anchor anchor) const;

  const Snapshot& snapshot_;
  SparseSum sum_;
  CompensatedSum rhs_;
  std::vector<Entry> integers_;
};

}  // namespace conecut::cuts
