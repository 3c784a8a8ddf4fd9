#pragma once

#include <array>
#include <vector>

#include "certify/ledger/ledger.hpp"

namespace conecut::certify {

/// lower <= terms <= upper, as the search sees it. Each side stands for a row of the ledger with a multiplier.
struct Constraint {
  static Constraint of_row(const Ledger& ledger, int id) {
    const RowFact& fact = ledger.row(id);
    return {fact.terms, fact.lower, fact.upper, {id, 1.0}, {id, -1.0}, fact.is_equation() ? id : Ledger::none};
  }
  /// A positive multiplier belongs to the lower side.
  Entry term(double multiplier) const {
    const Entry side = multiplier > 0.0 ? lower_row : upper_row;
    return {side.index, side.value * std::abs(multiplier)};
  }
  /// The column's coefficient in `equation`, or 0.
  double in_equation(const Ledger& ledger, int column) const;
  bool has_side(double sign) const { return std::isfinite(sign > 0.0 ? lower : upper); }
  /// What is nonnegative on that side.
  Affine slack(double sign) const { return Affine{terms, sign > 0.0 ? -lower : -upper}.times(sign); }

  std::vector<Entry> terms;
  double lower, upper;
  Entry lower_row, upper_row;
  int equation = Ledger::none;  ///< the exact equation that it is, or was restated from
};

/// A cone of the ledger as the search sees it: without substituted columns, and with a column for a long entry.
struct WorkingCone {
  /// Adds the ray, and what turns the ledger's entries into these.
  void add_ray(const Ledger& ledger, Ray ray, Reason& reason) const;
  /// The ray's weights on the entries, added up.
  Affine form_of(const Ledger& ledger, const Ray& ray) const;
  /// The first rays of its kind, unless long heads would make them far larger than the cone.
  std::vector<Ray> first_rays(const Ledger& ledger) const;
  std::vector<Interval> ranges(const Ledger& ledger) const;

  int id;
  std::vector<Affine> entries;
  std::vector<int> equations = {};  ///< by entry, if any has one: the row that defines its column
  bool is_of_binaries = false;      ///< a norm of binaries, whose cuts are those of a submodular function
};

/// column = binary * factor
struct SwitchedHead {
  int column, binary;
  Affine factor;
};

/// The facts that the search works with. Preparation replaces them by others that are smaller or stronger.
struct Formulation {
  /// Takes all facts of the model.
  explicit Formulation(Ledger& ledger);

  /// Takes a row of the ledger, unless its id is none.
  void add_row(int id);
  WorkingCone working(int cone_id) const;
  /// The same constraint without fixed and substituted columns, if that can be derived.
  Constraint restated(const Constraint& row) const;

  /// The bounds that the rows and cones do not imply: those of the model, and those that have replaced a row.
  Interval needed_range(int column) const;
  void rely_on_bound(int column, Side side);

  Ledger& ledger;
  std::vector<std::array<bool, 2>> needs_bound;  ///< by column and side
  std::vector<Constraint> rows;
  std::vector<WorkingCone> cones;
  std::vector<SwitchedHead> switched_heads;
  std::vector<int> guarded_rows, quadratic_rows;  ///< ids
};

}  // namespace conecut::certify
