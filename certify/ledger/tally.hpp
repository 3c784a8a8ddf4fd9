#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "certify/ledger/facts.hpp"
#include "proof/safe_bound.hpp"

namespace conecut::certify {

/// A sum of products in twice the precision of a double, with a bound on what even that lost. It knows when it is
/// exact, which matters on a column without bounds.
class Precise {
 public:
  Precise(double value = 0.0) : high_(value) {}

  void add(double left, double right) {
    const double product = left * right;
    const double lost = add_to(high_, product), rest = std::fma(left, right, -product);
    if (lost != 0.0 || rest != 0.0) error_ += std::abs(add_to(low_, lost)) + std::abs(add_to(low_, rest));
  }
  void add(const Precise& left, double right) {
    add(left.high_, right);
    if (left.low_ != 0.0) add(left.low_, right);
    error_ += left.error_ * std::abs(right);
  }
  static Precise product(double left, double right) {
    Precise result;
    result.add(left, right);
    return result;
  }

  double value() const { return high_ + low_; }
  bool is_zero() const { return value() == 0.0 && error_ == 0.0; }
  /// Doubles that the exact sum lies between.
  double above() const;
  double below() const { return -negated().above(); }
  double magnitude() const { return std::max(above(), -below()); }

 private:
  /// Returns what the addition lost, exactly.
  static double add_to(double& sum, double term) {
    const double before = sum;
    sum += term;
    const double taken = sum - before;
    return (before - (sum - taken)) + (term - taken);
  }
  Precise negated() const {
    Precise other = *this;
    other.high_ = -high_;
    other.low_ = -low_;
    return other;
  }

  double high_, low_ = 0.0, error_ = 0.0;
};

/// The greatest value of a linear function over a box, from above.
struct Maximum {
  double value() const { return unbounded.empty() ? finite_part.above() : infinity; }

  Precise finite_part;
  std::vector<BoundChange> unbounded;  ///< the sides that lack a bound, with no value
};

/// The polynomial that a reason adds up to. It foretells in doubles, erring on the safe side, what the checker finds.
class Tally {
 public:
  void clear(int columns);
  void add(std::span<const Entry> terms, double constant, const Precise& factor);
  void add(const Affine& form, const Precise& factor) { add(form.terms, form.constant, factor); }
  void add(const RowFact& row, double multiplier);
  void add_product(const Affine& left, const Affine& right, double factor);
  void add_determinant(const ConeFact& cone, double factor);

  /// Bounds the products by linear terms as the checker does. Returns the columns whose squares have no bound.
  std::vector<int> linearise(proof::Box box, const std::vector<bool>& integer);
  // These ignore products.
  Maximum maximum(proof::Box box) const;
  /// The column's part in the finite part of the maximum, or infinity.
  Precise greatest_term(int column, proof::Box box) const;
  /// The bound that the sum, being nonnegative, gives a column. Its value is infinite if there is none.
  BoundChange implied_bound(int column, const Maximum& most, proof::Box box) const;

  std::span<const int> columns() const { return listed_; }
  const Precise& operator[](int column) const { return linear_[column]; }
  const Precise& constant() const { return constant_; }

 private:
  Precise& at(int column);
  Precise& at(int i, int j) { return products_[std::uint64_t(std::min(i, j)) << 32 | std::uint64_t(std::max(i, j))]; }

  Precise constant_;
  std::vector<Precise> linear_;
  std::vector<char> is_listed_;
  std::vector<int> listed_;
  std::unordered_map<std::uint64_t, Precise> products_;
};

}  // namespace conecut::certify
