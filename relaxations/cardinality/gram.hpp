#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "relaxations/cardinality/form.hpp"

namespace conecut::bcc::cardinality {

/// A matrix that is nowhere above Q on the points of a node, and a diagonal that can be split off it.
///
/// High in the tree it is Q itself. With few slots left it is Q conditioned on the kept items: G'G, which agrees with
/// Q on their rows, plus a diagonal below the Schur complement S. A point has so few other nonzeros that
/// each diagonal entry of S need only pay for the `slots - 1` most harmful correlations of its row, given the
/// signs that the items can take.
class Gram {
 public:
  Gram(const Vector& matrix, std::span<const Item> items);

  /// Q less this must be positive semidefinite. `worth` says which items matter.
  void split_off(const Vector& diagonal, const Vector& worth);
  void adapt_to(const Box& box);
  bool is_conditioned() const { return is_conditioned_; }

  /// Of the diagonal.
  const Vector& roots() const { return is_conditioned_ ? *local_roots_ : global_roots_; }
  /// The norm at x if none of its terms cancelled.
  double gross_norm(const Vector& x, std::span<const int> support) const;
  /// Adds the product with x, whose nonzeros are `support`.
  void add_product(const Vector& x, std::span<const int> support, Vector& sum);
  /// Adds to the lower triangle of a square matrix on these items times their signs, stored by rows.
  void add_block(double weight, std::span<const int> items, std::span<const double> signs, double* block);
  std::int64_t work() const { return work_; }

 private:
  const double* row(int item) const { return &matrix_[static_cast<std::size_t>(item) * order_]; }
  double* factor_row(int index) { return &factor_[static_cast<std::size_t>(index) * order_]; }
  bool factor_kept_items();
  void subtract_factor(int item, int rows, double* target, int count);
  Vector conditional_roots(int slots);

  const Vector& matrix_;
  int order_;
  Vector norms_;  // by item
  Vector signs_;  // by item: 0 if it can take both
  Vector global_roots_;
  Vector worth_;  // by item: of a unit of root

  bool is_conditioned_ = false;
  int most_slots_ = -1;  // for conditioning
  std::vector<int> kept_;
  Vector factor_;  // G, by rows
  int rank_ = 0;
  std::map<std::vector<int>, Vector> roots_by_kept_;  // empty where conditioning does not pay
  Vector last_slot_roots_;
  const Vector* local_roots_ = nullptr;

  std::vector<const double*> sources_;
  Vector weights_;
  Vector gathered_;
  std::int64_t work_ = 0;
};

}  // namespace conecut::bcc::cardinality
