#pragma once

#include <span>
#include <vector>

#include "presolve/lattice/integers.hpp"

namespace conecut::presolve::lattice {

using Vector = std::vector<Integer>;

Integer value_at(std::span<const Term> terms, const Vector& x);

/// The integer solutions of some equations: origin + the whole combinations of the vectors. Every change is unimodular
/// and exact, so floating point decides only how short the vectors become. Methods may throw TooLarge.
class Basis {
 public:
  /// All integer points.
  Basis(int dimension, Budget& budget);

  /// Keeps the points with terms'x = side. Returns false if there is none.
  bool restrict_to(std::span<const Term> terms, Integer side);
  /// Makes the vectors short and nearly orthogonal in the norm ||metric x||. Returns the logarithm of the factor by
  /// which the product of their lengths fell.
  double reduce(const SparseRows& metric);
  /// Keeps the points in which vector k has no weight.
  void drop(int k);

  const Vector& origin() const { return origin_; }
  const std::vector<Vector>& vectors() const { return vectors_; }
  /// The weight of vector k in a point x is coordinates()[k]'(x - origin).
  const std::vector<Vector>& coordinates() const { return coordinates_; }
  /// Whether each equation so far had a coefficient of 1 or -1 on some vector.
  bool had_unit_pivots() const { return had_unit_pivots_; }

 private:
  struct Orthogonal {
    std::vector<double> direction;
    double square = 0.0;
    std::vector<double> projections;  // of the vector on the directions before
  };

  int size() const { return static_cast<int>(vectors_.size()); }
  void subtract(Vector& target, Integer factor, const Vector& source);
  void subtract(int target, Integer factor, int source);
  void exchange(int first, int second);
  int gather(Vector& values);
  void shorten_coordinates(std::span<const Term> equation);
  void run_lll(const SparseRows& metric, int count);
  template <class Subtract>
  double shorten(const SparseRows& metric, const Vector& vector, Subtract subtract_multiple);
  std::vector<double> image(const SparseRows& metric, const Vector& vector);

  Budget& budget_;
  SparseRows identity_;
  Vector origin_;
  std::vector<Vector> vectors_;
  std::vector<Vector> coordinates_;
  std::vector<Vector> equations_;
  std::vector<Orthogonal> orthogonal_equations_;
  std::vector<Orthogonal> orthogonal_;  // Gram and Schmidt's, for the first few vectors
  Orthogonal rest_;                     // of the vector last shortened
  bool had_unit_pivots_ = true;
};

}  // namespace conecut::presolve::lattice
