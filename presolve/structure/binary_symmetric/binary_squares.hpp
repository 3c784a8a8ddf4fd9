#pragma once

#include <span>
#include <vector>

#include "conecut/extensions.hpp"
#include "presolve/structure/quadric.hpp"

namespace conecut::presolve::binary_symmetric {

/// A sum of squares of forms in binaries, rewritten by x^2 = x. At every 0/1 point it equals linear() plus the squares
/// of rest(), and between them that is at least the sum.
class BinarySquares {
 public:
  /// The search for a diagonal takes most of the time, and the products do not need it.
  enum class Diagonal { search, skip };

  /// The forms must be normalized.
  explicit BinarySquares(const std::vector<Affine>& entries, Diagonal diagonal = Diagonal::search);

  const Affine& linear() const { return linear_; }
  const std::vector<Affine>& rest() const { return rest_; }
  int num_products() const { return static_cast<int>(products_.size()); }
  /// At every 0/1 point the sum also equals these two together. There are no products if the binaries are too many.
  const Affine& beside_products() const { return beside_products_; }
  std::span<const Product> products() const { return products_; }
  /// Whether there are products, and so few beside the binaries that a column for each does better than a cone.
  bool has_few_products() const { return has_few_products_; }

  /// A form that is at most the sum at every 0/1 point, and equals it at x if x is one. It is the higher at x of the
  /// tangent and of McCormick's bounds on the products.
  Affine underestimator(std::span<const double> x) const;

 private:
  void take_single_columns(const std::vector<Affine>& entries);
  void expand(const SparseRows& forms, std::span<const int> columns, const Affine& offsets);
  void take_diagonal(const SparseRows& forms, std::span<const int> columns, const Affine& offsets);
  Affine mccormick_bound(std::span<const double> x) const;

  Affine linear_;
  std::vector<Affine> rest_;
  Affine beside_products_;
  std::vector<Product> products_;
  bool has_few_products_ = false;
};

}  // namespace conecut::presolve::binary_symmetric
