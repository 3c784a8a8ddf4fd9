#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "cuts/cleaning.hpp"

namespace conecut::cuts {

/// A violated lifted cover of a conic knapsack, from one of its polymatroid inequalities. That is exact on each prefix
/// of its order, so a prefix that overfills the cone overfills the inequality too. All columns must be binary or fixed.
std::optional<Inequality> conic_cover(const Inequality& knapsack, const ColumnDomains& domains,
                                      std::span<const double> x, std::int64_t& work);

}  // namespace conecut::cuts
