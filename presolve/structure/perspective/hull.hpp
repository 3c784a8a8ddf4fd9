#pragma once

#include <optional>
#include <span>
#include <vector>

#include "conecut/problem.hpp"
#include "presolve/postsolve.hpp"
#include "presolve/structure/perspective/switches.hpp"

namespace conecut::presolve::perspective {

/// A cone that owns its entries, heads first.
struct FormCone {
  static FormCone of(const Problem& problem, const Cone& cone);
  int heads() const { return kind == ConeKind::rotated ? 2 : 1; }

  ConeKind kind = ConeKind::quadratic;
  std::vector<AffineForm> entries;
};

/// A switch that makes all the forms constant, some of them by pinning a continuous column.
std::optional<Switch> common_switch(std::span<const AffineForm> forms, const Switches& switches);

/// The perspective of a cone whose whole tail one switch makes constant. It implies the cone, and keeps each of its
/// points at which the switch is integral. None if there is no such switch, or nothing to gain.
std::optional<FormCone> hull_of(const FormCone& cone, const Switches& switches);

}  // namespace conecut::presolve::perspective
