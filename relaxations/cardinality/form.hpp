#pragma once

#include <optional>
#include <vector>

#include "presolve/structure/structure.hpp"

namespace conecut::bcc::cardinality {

using Vector = std::vector<double>;

/// With q = x'Qx: q / (2 scale) <= head'x, or sqrt(q) <= head'x when the scale is 0.
struct DenseCone {
  bool is_norm() const { return scale == 0.0; }

  int gram = 0;  ///< the index of Q
  Vector head;
  double scale = 0.0;
  std::vector<Entry> head_rows;  ///< weights on the duals of the problem's cone rows that give this one's multiplier
};

struct DenseRow {
  Vector terms;
  double lower = -infinity;
  double upper = infinity;
};

/// A continuous column, or one sign of it. With a switch z, it has least z <= x <= reach z.
struct Item {
  int column = -1;
  int switch_column = -1;
  double reach = infinity;
  double least = 0.0;
  double sign = 1.0;  ///< of its part in the column
  /// A switched column that may take either sign is the difference of two items, and this is the second.
  bool is_twin = false;
};

/// A problem whose binaries do nothing but count the nonzero columns, under a few rows and cones.
/// Its vectors run over the items. The last item has no column: it is fixed at 1, and carries the constants.
struct Form {
  int size() const { return static_cast<int>(items.size()); }

  std::vector<Item> items;
  Vector cost;
  std::vector<DenseRow> rows;
  std::vector<DenseCone> cones;
  std::vector<Vector> grams;  ///< by rows; cones with the same tail share one
  int least_switches = 0;
  int most_switches = 0;
};

/// Whether the problem has that form. It takes linear time.
bool fits(const presolve::Structure& structure);
/// The problem must fit.
Form form_of(const presolve::Structure& structure);

}  // namespace conecut::bcc::cardinality
