#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>

#include "conecut/node.hpp"

namespace conecut::cuts {

/// The semidefinite lift-and-project cut (2.18) of Drewes and Ulbrich:  ||F x||^2 <= a'x - b  as a rotated cone, with
/// F on the `lifted` columns. It cuts off x, and holds at each point of `relaxation` whose lifted columns are 0 or 1,
/// however inexact the solve was. Lifted columns whose bounds are not 0 and 1 are passed over.
///
/// Returns nothing when x is in the lifted set's projection, when the lifted problem is too large for dense linear
/// algebra, or when a column has no finite bound on either side, given or implied. Adds its effort to `work`.
std::optional<ConeBlock> semidefinite_cut(const Problem& relaxation, std::span<const int> lifted,
                                          std::span<const double> x, const std::function<bool()>& should_stop,
                                          std::int64_t& work);

}  // namespace conecut::cuts
