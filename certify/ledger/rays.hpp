#pragma once

// All that a proof needs to know of each kind of cone. Every ray made here is in the dual cone, beyond rounding.

#include <span>
#include <vector>

#include "certify/ledger/tally.hpp"

namespace conecut::certify {

/// Calls visit(entry, weight) for the ray's weight on each entry. Each weight is a Precise.
void for_each_weight(const ConeFact& cone, const Ray& ray, auto visit) {
  if (cone.kind != ConeKind::semidefinite) {
    for (const auto& [i, value] : ray) visit(i, Precise(value));
    return;
  }
  for (const auto& [i, first] : ray) {
    for (const auto& [j, second] : ray) {
      if (j <= i) visit(i * (i + 1) / 2 + j, Precise::product(i == j ? first : 2.0 * first, second));
    }
  }
}

/// The ray whose weights are a power of four times as large.
Ray scaled(const ConeFact& cone, Ray ray, int power_of_four);

/// Sparse rays that bound each entry by the heads, given the entries' ranges.
std::vector<Ray> first_rays(const ConeFact& cone, std::span<const Interval> ranges);
/// Rays that cut the values off, if they are outside the cone.
std::vector<Ray> tangents(const ConeFact& cone, std::span<const double> values, std::span<const Interval> ranges);
/// Rays whose sum is close to an approximate dual vector.
std::vector<Ray> rays_of_dual(const ConeFact& cone, std::span<const double> dual);
/// Of a rotated cone of three entries, where the tail is `ratio` times the second head.
Ray rotated_tangent(double ratio);

/// Appends the cone over other entries for the interior-point engine. Returns false if that does not take it.
bool append_for_ipm(const ConeFact& cone, std::span<const Affine> entries, Problem& problem);
/// A point well inside the cone.
std::vector<double> centre_of(const ConeFact& cone);

}  // namespace conecut::certify
