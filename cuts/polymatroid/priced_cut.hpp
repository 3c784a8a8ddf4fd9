#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "cuts/cleaning.hpp"
#include "presolve/structure/switched_norms.hpp"

namespace conecut::cuts {

/// For a norm whose head has a column that only its cost holds down: the mixture of polymatroid inequalities that best
/// offsets what the squares earn in the objective. Greedy cuts, one order at a time, take hundreds of rounds to add up
/// to it. One row that limits the indicators, such as a cardinality limit, enters through its Lagrange multiplier.
std::optional<Inequality> priced_cut(const presolve::Structure& structure, const presolve::SwitchedNorm& norm,
                                     std::int64_t& work, const std::function<bool()>& should_stop = {});

}  // namespace conecut::cuts
