#pragma once

#include "conecut/node.hpp"
#include "cuts/semidefinite/enclosure.hpp"
#include "cuts/semidefinite/lifted_set.hpp"

namespace conecut::cuts::semidefinite {

/// The rotated cone that `duals` prove, whatever their values. They begin with those of the set's rows, cones and
/// moments; the second matrix is the cut's curvature. Each of the set's columns needs a finite side in `box`.
ConeBlock proven_cut(const LiftedSet& set, const ipm::SemidefiniteSolution& duals, const Enclosure& box,
                     std::span<const double> x);

}  // namespace conecut::cuts::semidefinite
