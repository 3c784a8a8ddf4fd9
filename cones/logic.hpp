#pragma once

#include <algorithm>
#include <optional>

#include "cones/cone_type.hpp"
#include "constraints/handler.hpp"

namespace conecut {

/// A logical constraint stands among the cones of a Problem, so that presolve and checkpoints carry it, and the
/// parameter of each entry is its Kind. It is not convex: no engine and no proof may be given one.
struct LogicView {
  static constexpr ConeKind cone_kind = ConeKind::logic;

  static LogicView of(std::span<const double> parameters) {
    return {static_cast<constraints::Kind>(static_cast<int>(parameters[0]))};
  }
  const constraints::Handler& handler() const { return constraints::handler_of(kind); }
  /// Otherwise it only holds the locks of a user's handler.
  bool is_enforced() const { return kind != constraints::Kind::locks; }

  constraints::Kind kind;
};

inline bool is_logic(const Cone& cone) { return cone.kind == LogicView::cone_kind; }
inline bool has_logic(const Problem& problem) { return std::ranges::any_of(problem.cones, is_logic); }

inline std::optional<LogicView> as_logic(const Problem& problem, const Cone& cone) {
  return is_logic(cone) ? std::optional(LogicView::of(ConeShape::parameters_of(problem, cone))) : std::nullopt;
}

}  // namespace conecut
