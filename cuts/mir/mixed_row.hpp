#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

namespace conecut::cuts {

/// Of a rounded row, in which a step of an integer counts about 1. Less could be rounding error, however short the
/// row's normal is.
inline constexpr double least_violation = 1e-5;

/// The bound from which a quantity is measured.
enum class Anchor : std::uint8_t { lower, upper, variable_lower, variable_upper };

/// A multiple of the distance of a quantity from its anchor. The distance lies between 0 and `range`.
struct Term {
  bool is_binary() const { return range == 1.0; }  ///< for an integer term

  int quantity = 0;
  Anchor anchor = Anchor::lower;
  double coefficient = 0.0;
  double value = 0.0;  ///< of the distance, at the point to be cut off
  double range = 0.0;
};

/// The sum of all terms is at most rhs. The continuous terms have negative coefficients.
struct MixedRow {
  /// Measures an integer term of finite range from its other bound.
  void complement(Term& term) {
    rhs -= term.coefficient * term.range;
    term.anchor = term.anchor == Anchor::lower ? Anchor::upper : Anchor::lower;
    term.coefficient = -term.coefficient;
    term.value = term.range - term.value;
  }

  /// The distance by which the point violates the row, in the space of the terms.
  double efficacy() const {
    double violation = -rhs;
    double squares = 0.0;
    for (const auto* terms : {&integers, &continuous}) {
      for (const Term& term : *terms) {
        violation += term.coefficient * term.value;
        squares += term.coefficient * term.coefficient;
      }
    }
    return violation >= least_violation && squares > 0.0 ? violation / std::sqrt(squares) : 0.0;
  }

  int size() const { return static_cast<int>(integers.size() + continuous.size()); }

  std::vector<Term> integers;
  std::vector<Term> continuous;
  double rhs = 0.0;
};

}  // namespace conecut::cuts
