#pragma once

#include <span>
#include <vector>

#include "bcc/plugins/variable_map.hpp"
#include "conecut/solver.hpp"

namespace conecut {

/// Asks the user's function about a point. Returns, on the columns, those of its constraints that the point violates.
std::vector<Row> violated_lazy_rows(const LazyConstraints& constraints, std::span<const double> x,
                                    const bcc::VariableMap& variables, double tolerance);

}  // namespace conecut
