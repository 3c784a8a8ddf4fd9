#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/affine.hpp"
#include "presolve/structure/structure.hpp"

namespace conecut::bcc {

/// A cone 2 u v >= ||w||^2 in which each head picks one of a few levels, by binaries of which at most one is set.
///
/// The roots of the heads are then linear in the binaries, and ||w|| is at most their product. The concave envelope of
/// that product pairs the levels in order, low with low and high with high. Its facets are far tighter than tangents,
/// and exact as soon as one head is fixed.
class ProductCone {
 public:
  /// One for each cone of the problem, where it has this form.
  static std::vector<std::optional<ProductCone>> find_in(const presolve::Structure& structure);

  /// A longer tail needs the tangents of its entries too.
  bool is_enough() const { return tail_.size() == 1; }
  /// Adds the facet at x if its relative violation exceeds the tolerance. Returns that violation.
  double separate(std::span<const double> x, double tolerance, std::vector<Affine>& cuts) const;

 private:
  struct Level {
    double root = 0.0;
    Affine share;  ///< 1 when the head takes this level, and otherwise 0
  };
  using Levels = std::vector<Level>;

  static Levels levels_of(const Affine& head);
  Affine envelope_at(std::span<const double> x) const;

  Levels first_;
  Levels second_;
  std::vector<Affine> tail_;
};

}  // namespace conecut::bcc
