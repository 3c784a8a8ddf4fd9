#pragma once

#include <optional>

#include "presolve/draft/implied_box.hpp"

namespace conecut::presolve {

/// Says that an inequality or a cone's head has room to spare while an integer column is at `loose`, one step from
/// its bound `tight`. It would still hold there if the term of the column and the offset came to `enough`.
struct SpareRoom {
  int row;
  int column;
  double tight;
  double loose;
  double enough;  ///< for a linear row, with its side moved into the offset
};

/// The room that a row of a binary column has over a box in which that column is fixed.
std::optional<SpareRoom> find_spare_room(const Draft& draft, const ImpliedBox& box, int i, int j);

/// Takes the room away by changing the column's coefficient and the offset, if that gains enough to be worth it.
bool remove_spare_room(Draft& draft, const SpareRoom& room);

/// Shrinks each coefficient of an integer column that is larger than its row can need over the box.
void tighten_coefficients(Draft& draft, const ImpliedBox& box, Budget& budget);

}  // namespace conecut::presolve
