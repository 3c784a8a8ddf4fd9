#pragma once

#include <cstdint>
#include <vector>

#include "ipm/engine.hpp"

namespace conecut::warmstart {

/// Where a cone's vector and its dual lie at an optimum. The letters are those of the optimal partition.
enum class ConeClass : std::uint8_t {
  primal_inside,  ///< B: the dual is zero
  dual_inside,    ///< N: the vector is at the apex
  on_boundary,    ///< R: both are on the boundary, and neither is zero
  degenerate,     ///< T: one is zero and the other is not inside, so complementarity is not strict
};

enum class Side { primal, dual };

/// A Jordan frame for each cone: two opposite extreme rays (1, +-d) / 2, for a unit vector d. A rotated cone's are
/// those of the quadratic cone that it turns into. They are stored like the cone rows.
struct Frames {
  std::vector<double> plus;
  std::vector<double> minus;
  std::vector<ConeClass> classes;
};

/// The frames that a primal-dual optimum shares: each cone's vector and dual are nonnegative sums of its two rays.
/// Where the optimum fixes no frame, `earlier`, an iterate on the way there, chooses one. It may be empty.
/// An inexact vector and its dual have slightly different frames, and that of `side` is taken.
void find_frames(Side side, const Problem& problem, const ipm::Point& optimum, const ipm::Point& earlier,
                 Frames& frames);

}  // namespace conecut::warmstart
