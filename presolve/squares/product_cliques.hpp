#pragma once

#include <optional>
#include <span>
#include <vector>

#include "conecut/extensions.hpp"

namespace conecut::presolve::squares {

/// The products weight * a[i] a[j] x[i] x[j] of all pairs i < j of its members, whose values a are positive integers.
/// Over binaries that is half the weight times (a'x)^2 - sum of a[i]^2 x[i].
struct ProductClique {
  std::vector<Entry> members;
  double weight = 0.0;
};

/// These add up to the covered products, less at most 1e-12 of each weight.
struct CliqueCover {
  std::vector<ProductClique> cliques;
  std::vector<Product> products;
};

/// Greedily joins positive products of equal weights. Returns nothing if that leaves more than `most_parts` cliques and
/// products.
std::optional<CliqueCover> cover_by_cliques(std::span<const Product> products, double most_parts);

}  // namespace conecut::presolve::squares
