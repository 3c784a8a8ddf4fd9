#pragma once

#include <span>
#include <vector>

#include "ipm/cones/matrix_cone.hpp"

namespace conecut::ipm {

/// Where the entries of the cones lie in a vector: the orthant, then the heads of all second-order cones, then their
/// tails. Many cones of one size interleave their tails, so that a loop over cones is a loop over adjacent memory.
/// Matrix cones come last. Of the Newton systems, only the dense one takes them.
class ConeLayout {
 public:
  /// `sizes` are those of the second-order cones, in ascending order.
  void assign(int orthant, std::span<const int> sizes);
  void add_matrix(int order);

  int orthant() const { return orthant_; }
  int cones() const { return static_cast<int>(tails_.size()); }
  int rows() const { return rows_; }
  /// Of the orthant and the second-order cones. Their identity is 1 on this many leading rows.
  int degree() const { return orthant_ + cones(); }
  int degree_with_matrices() const { return degree() + matrix_degree_; }
  std::span<const MatrixCone> matrices() const { return matrices_; }
  int size(int cone) const { return tails_[cone].size + 1; }
  int row(int cone, int entry) const {
    return entry == 0 ? orthant_ + cone : tails_[cone].start + (entry - 1) * tails_[cone].stride;
  }

  template <class Span>
  Span heads(Span v) const {
    return v.subspan(orthant_, tails_.size());
  }

  /// For each cone, the inner product of its tails in a and b.
  void tail_products(In a, In b, Out per_cone) const;
  /// For each cone, the tail of out = alpha * the tail of a + beta * the tail of b.
  void combine_tails(In alpha, In a, In beta, In b, Out out) const;

 private:
  struct Tail {
    int start;
    int stride;
    int size;
  };
  struct Batch {
    int first_cone;
    int count;
    int start;
    int tail_size;
  };

  int orthant_ = 0;
  int rows_ = 0;
  int matrix_degree_ = 0;
  std::vector<Tail> tails_;
  std::vector<Batch> batches_;
  std::vector<MatrixCone> matrices_;
};

}  // namespace conecut::ipm
