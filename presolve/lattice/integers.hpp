#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <vector>

#include "conecut/problem.hpp"
#include "presolve/budget.hpp"

namespace conecut::presolve::lattice {

__extension__ using Integer = __int128;

/// Ends a computation whose numbers or work have grown too large. Its caller then leaves the problem as it is.
struct TooLarge : std::exception {};

inline void charge(Budget& budget, std::int64_t work) {
  if (!budget.spend(work)) throw TooLarge();
}

inline Integer magnitude(Integer value) { return value < 0 ? -value : value; }
Integer gcd(Integer a, Integer b);

// These throw TooLarge before they overflow.

/// sum + a b
Integer add_product(Integer sum, Integer a, Integer b);
Integer nearest_integer(double value);

struct Term {
  int index = 0;
  Integer value = 0;

  friend bool operator==(const Term&, const Term&) = default;
  friend bool operator<(const Term& a, const Term& b) {
    return a.index != b.index ? a.index < b.index : a.value < b.value;
  }
};

/// A linear form times `scale`.
struct IntegerForm {
  std::vector<Term> terms;
  double scale = 1.0;
};

/// Nothing unless the coefficients are fractions with a small common denominator, to twelve digits, or their ratios
/// are, to fourteen.
std::optional<IntegerForm> integer_form(std::span<const Entry> entries);

}  // namespace conecut::presolve::lattice
