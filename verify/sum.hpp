#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "verify/exact.hpp"
#include "verify/facts.hpp"

namespace conecut::verify {

/// A polynomial of degree two at most, with exact coefficients. The rules build one that is nonnegative at every point
/// of interest, and compare it with its maximum over the bounds of a level.
class Sum {
 public:
  explicit Sum(const Facts& facts) : facts_(facts) {}

  /// Makes it zero.
  void begin(int level);
  int level() const { return level_; }

  void add(const Form& form, const Exact& factor);
  /// Adds factor times the row less its lower side, or its upper side if the factor is negative.
  void add(const RowFact& row, double factor);
  void add_product(const Form& left, const Form& right, double factor);
  /// Adds factor times what a quadratic or rotated cone keeps nonnegative:  v0^2 or 2 v0 v1, less the tail's squares.
  void add_determinant(const ConeFact& cone, double factor);

  /// Replaces the products by a linear function that is no less within the bounds, and finds the maximum of the whole.
  void maximise();
  // The rest is valid after that.

  /// Nothing if it is infinite.
  std::optional<Exact> maximum() const;
  /// Whether the sum is negative wherever the bound fails.
  bool implies(Bound bound) const;
  /// The column that makes the maximum infinite, or -1.
  int unbounded_column() const { return unbounded_.empty() ? -1 : unbounded_.front(); }

  /// The sum must be negative wherever a bound of the group fails while its column is the greatest of the `directions`.
  /// These are columns, each with the sign that its side gives, and sorted. Returns -1 if that is so for all.
  int first_not_enclosed(std::span<const Bound> group, std::span<const std::pair<int, bool>> directions) const;

 private:
  using Products = std::unordered_map<std::uint64_t, Exact>;  // by both columns, the lesser in the high half

  Exact& coefficient(int column);
  Exact& coefficient(int first, int second);
  void add_square(const Form& form, double factor);
  void linearise();
  double best_value(int column) const { return facts_.bound(column, linear_[column].sign() > 0, level_); }

  const Facts& facts_;
  int level_ = 0;
  Exact constant_;
  std::vector<Exact> linear_;
  std::vector<char> is_listed_;
  std::vector<int> listed_;
  Products products_;
  Exact finite_part_;  // of the maximum
  std::vector<int> unbounded_;
};

/// Whether the form is nonnegative within the bounds of the level.
bool is_nonnegative(const Form& form, const Facts& facts, int level);

}  // namespace conecut::verify
