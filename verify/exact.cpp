#include "verify/exact.hpp"

#include <bit>
#include <cmath>
#include <cstdint>

namespace conecut::verify {
namespace {

static_assert(sizeof(long) == 8, "GMP must take the mantissa of a double as a long");

struct Parts {
  long mantissa;
  long exponent;
};

/// Of a double that is not zero.
Parts parts_of(double value) {
  constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52;
  const auto bits = std::bit_cast<std::uint64_t>(value);
  const auto biased = static_cast<long>((bits >> 52) & 0x7ff);
  const std::uint64_t mantissa = (bits & (hidden_bit - 1)) | (biased > 0 ? hidden_bit : 0);
  const int zeros = std::countr_zero(mantissa);
  const auto odd = static_cast<long>(mantissa >> zeros);
  return {value < 0.0 ? -odd : odd, (biased > 0 ? biased : 1) - 1075 + zeros};
}

/// Spares each product an allocation.
Exact& scratch() {
  thread_local Exact term;
  return term;
}

}  // namespace

double Exact::approximately() const {
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, mantissa_);
  return std::scalbln(fraction, exponent + exponent_);
}

Exact& Exact::add(double left, double right) {
  if (left == 0.0 || right == 0.0) return *this;
  const Parts first = parts_of(left), second = parts_of(right);
  Exact& term = scratch();
  mpz_set_si(term.mantissa_, first.mantissa);
  mpz_mul_si(term.mantissa_, term.mantissa_, second.mantissa);
  return take(term, first.exponent + second.exponent);
}

Exact& Exact::add(const Exact& left, double right) {
  if (left.sign() == 0 || right == 0.0) return *this;
  const Parts second = parts_of(right);
  Exact& term = scratch();
  mpz_mul_si(term.mantissa_, left.mantissa_, second.mantissa);
  return take(term, left.exponent_ + second.exponent);
}

Exact& Exact::add(const Exact& left, const Exact& right) {
  if (left.sign() == 0 || right.sign() == 0) return *this;
  Exact& term = scratch();
  mpz_mul(term.mantissa_, left.mantissa_, right.mantissa_);
  return take(term, left.exponent_ + right.exponent_);
}

Exact& Exact::take(Exact& term, long exponent) {
  if (sign() == 0) {
    exponent_ = exponent;
  } else if (exponent < exponent_) {
    mpz_mul_2exp(mantissa_, mantissa_, exponent_ - exponent);
    exponent_ = exponent;
  } else if (exponent > exponent_) {
    mpz_mul_2exp(term.mantissa_, term.mantissa_, exponent - exponent_);
  }
  mpz_add(mantissa_, mantissa_, term.mantissa_);
  return *this;
}

}  // namespace conecut::verify
