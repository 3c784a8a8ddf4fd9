#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "conecut/node.hpp"
#include "cuts/dcc/quadric.hpp"

namespace conecut::cuts::dcc {

/// The continuous columns that are zero unless a binary is one: from x <= u z with x >= 0, and from x^2 <= u z.
struct Switches {
  explicit Switches(const NodeView& node);

  std::vector<int> binary;  ///< by column; -1 without one
  std::vector<bool> is_switched;
};

/// A quadric with a constant head, and squares of columns that are zero unless a binary is one. The split on that
/// binary z strengthens x^2 to x^2 / z, whose tangents are 2 p x - p^2 z.
class Perspective {
 public:
  /// How the point p of each tangent is chosen.
  enum class Touch {
    each,   ///< at x / z: the deepest cut
    common  ///< so that each z has the same coefficient, which suits a limit on their sum
  };

  static std::optional<Perspective> of(const Quadric& quadric, const Switches& switches, std::int64_t& work_left);
  /// The hull itself, where the left side is the square of one such column. It implies the quadric.
  static std::optional<Quadric> hull_of(const Quadric& quadric, const Switches& switches);

  /// Holds in the whole tree.
  Quadric cut(const NodeView& node, Touch touch) const;

 private:
  Quadric quadric_;
  std::vector<int> switches_;  // the binary of each square
};

}  // namespace conecut::cuts::dcc
