#pragma once

// The steps that prepare a formulation at the root. Each has a file of its own.

#include <functional>

#include "certify/preparation/formulation.hpp"

namespace conecut::certify {

/// States quadratic rows as cones and linear rows, and leaves those that it cannot. The last chance accepts what
/// rounding costs, and assumes bounds if it must.
/// Returns whether there were any.
bool restate_quadratics(Formulation& formulation, bool is_last_chance);

/// Finds bounds that propagation does not, by conic solves. They absorb what rounding leaves of each later reason.
/// Returns whether it found any.
bool bound_columns(Formulation& formulation, const std::function<bool()>& should_stop);

/// Takes out the columns that short equations define, slacks, fixed columns and redundant rows.
void substitute_columns(Formulation& formulation);

/// Writes each norm over the columns that are left, and splits a diagonal off a dense one.
void restate_norms(Formulation& formulation);

/// Separates the norms, takes perspectives, and gives long entries columns.
void lift_norms(Formulation& formulation);

/// Adds the big-M form of each guarded row whose terms have bounds.
void add_big_m_rows(Formulation& formulation);

/// Rounds the sides of rows whose columns are integers with a common divisor.
void round_sides(Formulation& formulation);

/// Lowers the cutoff to a value that an objective of integer columns can take.
void round_cutoff(Formulation& formulation);

// What the steps share.

/// Adds McCormick's rows for an equation  factor * binary = column,  where `binary` is z or 1 - z.
void add_envelope(Formulation& formulation, int equation, const Affine& factor, const Affine& binary);

/// A binary with the value at which a column is zero, and the rows that show it.
struct Switch {
  BoundChange off{Ledger::none, Side::upper, 0.0};
  std::vector<Entry> rows = {};
};
/// By column. One without a switch has no `off.column`.
std::vector<Switch> find_switches(const Formulation& formulation);

}  // namespace conecut::certify
