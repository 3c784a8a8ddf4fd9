#pragma once

#include <span>

#include "verify/sum.hpp"

namespace conecut::verify {

/// Adds the product of the cone's entries with a vector of its dual cone, and refuses any other vector. For a
/// semidefinite cone V the vector is any w, and the product is w'V w. The indices ascend.
void add_ray(const ConeFact& cone, std::span<const Entry> ray, Sum& sum);

/// Whether the values reach the cone if each may move by its `slack`, as the manual defines that for each kind.
bool nearly_holds(const ConeFact& cone, std::span<const Exact> values, std::span<const double> slack);

/// The number of leading entries that may always rise. It is 0 for a semidefinite cone.
int heads_of(const ConeFact& cone);

}  // namespace conecut::verify
