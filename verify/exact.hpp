#pragma once

#include <gmp.h>

#include <compare>
#include <utility>

namespace conecut::verify {

/// A rational number m 2^e. Every finite double is one, and so are their sums and products, which is all the checker
/// needs: it never divides.
class Exact {
 public:
  Exact() { mpz_init(mantissa_); }
  /// The value must be finite, here and below.
  Exact(double value) : Exact() { add(value, 1.0); }
  Exact(const Exact& other) : exponent_(other.exponent_) { mpz_init_set(mantissa_, other.mantissa_); }
  Exact(Exact&& other) noexcept : Exact() { swap(other); }
  Exact& operator=(Exact other) noexcept {
    swap(other);
    return *this;
  }
  ~Exact() { mpz_clear(mantissa_); }

  void clear() { mpz_set_ui(mantissa_, 0); }
  int sign() const { return mpz_sgn(mantissa_); }
  /// Within one unit in the last place, or infinite.
  double approximately() const;

  // Each of these adds a product.
  Exact& add(double left, double right);
  Exact& add(const Exact& left, double right);
  Exact& add(const Exact& left, const Exact& right);

  friend Exact operator+(Exact left, const Exact& right) { return std::move(left.add(right, 1.0)); }
  friend Exact operator-(Exact left, const Exact& right) { return std::move(left.add(right, -1.0)); }
  friend Exact operator*(const Exact& left, const Exact& right) { return std::move(Exact().add(left, right)); }
  friend Exact abs(const Exact& value) { return std::move(Exact().add(value, value.sign())); }
  friend std::strong_ordering operator<=>(const Exact& left, const Exact& right) { return (left - right).sign() <=> 0; }

 private:
  void swap(Exact& other) noexcept {
    mpz_swap(mantissa_, other.mantissa_);
    std::swap(exponent_, other.exponent_);
  }
  /// Adds term 2^exponent, and spoils the term.
  Exact& take(Exact& term, long exponent);

  mpz_t mantissa_;
  long exponent_ = 0;
};

}  // namespace conecut::verify
