#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "conecut/node.hpp"
#include "cuts/dcc/quadric.hpp"
#include "presolve/structure/switches.hpp"

namespace conecut::cuts::perspective {

/// A quadric with a constant head, and a diagonal split off for its switched columns. With x measured from its value
/// when off and z the degree to which its switch is on, x^2 strengthens to x^2 / z, whose tangents are 2 p x - p^2 z.
class Tangents {
 public:
  /// How the point p of each tangent is chosen.
  enum class Touch {
    each,   ///< at x / z: the deepest cut
    common  ///< so that each z has the same coefficient, which suits a limit on their sum
  };

  static std::optional<Tangents> of(const dcc::Quadric& quadric, const presolve::Switches& switches,
                                    std::int64_t& work_left);

  /// Holds in the whole tree.
  dcc::Quadric cut(const NodeView& node, Touch touch) const;

 private:
  dcc::Quadric quadric_;
  std::vector<presolve::OffValue> off_values_;  // by square
};

}  // namespace conecut::cuts::perspective
