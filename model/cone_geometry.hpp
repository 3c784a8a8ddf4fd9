#pragma once

#include <span>

#include "conecut/problem.hpp"

namespace conecut {

/// What the check of a point and the cutting planes need to know of a kind of cone.
class ConeGeometry {
 public:
  virtual ~ConeGeometry() = default;

  /// The count of leading entries, which bound the norm of the others.
  virtual int head_size() const = 0;

  /// How far `v` is outside the cone, relative to the `scales` of its entries; 0 inside.
  virtual double violation(std::span<const double> v, std::span<const double> scales) const = 0;

  /// Writes an extreme ray `cut` of the dual cone with cut'v < 0. Returns false when `v` is in the cone.
  virtual bool separate(std::span<const double> v, std::span<double> cut) const = 0;

  /// For `v` on the boundary, turns it into the inward normal there. For `v` inside, the two have a positive product.
  virtual void reflect(std::span<double> v) const = 0;

  /// Raises the heads of a vector, as little as will do, until it is in the dual cone.
  virtual void move_into_dual(std::span<double> dual) const = 0;

  /// Moves an approximate dual vector to an extreme ray of the dual cone, so that dual'v >= 0 is a valid cut
  /// however inexact the vector was. Returns false when no useful cut is left.
  virtual bool make_extreme(std::span<double> dual) const = 0;
};

const ConeGeometry& geometry_of(ConeKind kind);

/// The Euclidean norm.
double length(std::span<const double> v);

}  // namespace conecut
