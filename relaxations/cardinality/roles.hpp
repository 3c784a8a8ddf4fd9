#pragma once

#include <optional>
#include <vector>

#include "presolve/structure/structure.hpp"

namespace conecut::bcc::cardinality {

/// A column that the engine solves for. Its value is measured from `origin`, where its switch holds it while off.
struct Item {
  bool has_switch() const { return under.binary >= 0; }
  /// How far it can go in a direction, given as a sign.
  double reach(double sign) const { return sign * end_of(range, sign); }

  int column = -1;
  double origin = 0.0;
  Interval range = {};  ///< while its switch is on
  presolve::Switch under{-1, 0};
  double price = 0.0;  ///< of the switch being on
  int count = -1;      ///< the smallest that it is in
  int first_piece = 0;
  int end_piece = 0;
};

/// A limit on how many of some switches are on. Any two are nested or disjoint.
struct Count {
  int parent = -1;  ///< the next larger one, which comes later
  int least = 0;
  int most = 0;
};

/// A column such as that of an absolute value, which all else presses against lines in one item.
struct Follower {
  struct Line {
    double at(double x) const { return height + slope * x; }
    double slope;
    double height;
  };
  /// The highest at a value of the item's column.
  Line line_at(double x) const;

  int column = 0;
  int leader = 0;          ///< a column
  double direction = 1.0;  ///< the column times this lies above the lines
  std::vector<Line> lines = {};
};

/// What each column and row of a problem is to the engine. Switches and followers are projected out.
struct Roles {
  /// Nothing if the engine would gain too little on the problem, or cost too much. It takes about linear time.
  static std::optional<Roles> in(const presolve::Structure& structure);

  std::vector<Item> items;
  std::vector<Count> counts;
  std::vector<Follower> followers;
  std::vector<int> held_rows;    ///< those on items, and those that give counts
  std::vector<int> switch_rows;  ///< those that have switches, other than the links to their items
};

}  // namespace conecut::bcc::cardinality
