#pragma once

#include <span>
#include <vector>

#include "relaxations/cardinality/gram.hpp"

namespace conecut::bcc::cardinality {

/// A cone as a convex function that must not be positive, strengthened by the limit on nonzeros.
///
/// The gram matrix has a diagonal d to spare. Its part of q is replaced by the least sum of d x^2 / z over fractional
/// switches z within the slots, which is the square of Argyriou, Foygel and Srebro's k-support norm. That keeps the
/// largest values of sqrt(d) x, and spreads the others evenly over the remaining slots.
///
/// A norm with head h is taken as q / 2h - h / 2. The norm itself is flat along rays, so steps would run to the apex.
class Envelope {
 public:
  Envelope(const DenseCone& cone, Gram& gram);

  /// Returns the value at x, whose nonzeros are `support`, and writes a subgradient.
  double evaluate(const Vector& x, std::span<const int> support, const Box& box, Vector& gradient);
  /// Of the last value. Squaring doubles the digits that cancel.
  double rounding_error() const { return rounding_error_; }
  /// At the last point, on the free items: adds to the lower triangle of a square matrix, stored by rows.
  void add_hessian(double weight, double caution, std::span<const int> free, Vector& matrix);

 private:
  void pool_small_items(const Vector& x, std::span<const int> support, const Box& box);

  const DenseCone& cone_;
  Gram& gram_;
  int size_;

  Vector slope_;   // half the gradient of q
  Vector pooled_;  // the root of a pooled item, and otherwise 0
  double square_ = 0.0;
  double rounding_error_ = 0.0;
  double divisor_ = 1.0;
  bool divides_by_head_ = false;
  double level_ = 0.0;  // of each slot in the pool
  int pool_slots_ = 1;
  std::vector<Entry> sizes_;
  Vector free_pooled_;
  Vector free_slope_;
  Vector free_pull_;
};

}  // namespace conecut::bcc::cardinality
