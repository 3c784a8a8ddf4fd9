#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <variant>

#include "conecut/node.hpp"
#include "cuts/lift/lifted_set.hpp"

namespace conecut::cuts::lift {

enum class CutKind {
  subgradient,   ///< normal to the line from x to the nearest point of the lifted set's projection
  linear,        ///< the deepest with coefficients of norm 1, from the dual of that distance problem
  quadratic,     ///< the same with concave squares of the lifted columns; a row where they all vanish
  semidefinite,  ///< with a full concave quadratic form in the lifted columns; it ignores Request::held
};

using LiftedCut = std::variant<Row, ConeBlock>;

/// A cut that x violates and that keeps each point of the relaxation whose integer columns are integral, however
/// inexactly its auxiliary problem was solved. Adds its effort to `work`. A semidefinite cut is not sought where the
/// lifted problem is too large for dense linear algebra.
std::optional<LiftedCut> find_cut(CutKind kind, const Request& request, const std::function<bool()>& should_stop,
                                  std::int64_t& work);

}  // namespace conecut::cuts::lift
