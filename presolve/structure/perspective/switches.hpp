#pragma once

#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::presolve::perspective {

/// A binary column, and the one of its two values that switches something off.
struct Switch {
  int binary = 0;
  int off = 0;

  /// The switch is on to the degree off + slope() * binary.
  double slope() const { return 1.0 - 2.0 * off; }
  double on_at(std::span<const double> x) const { return off + slope() * x[binary]; }

  friend auto operator<=>(const Switch&, const Switch&) = default;  // NOLINT(modernize-use-nullptr)
};

/// The value that a column must take while a switch is off.
struct Rest {
  Switch under;
  double value = 0.0;
};

/// The continuous columns of cones that a binary pins to one value: by rows on the two alone, by a longer row that
/// the binary leaves no slack, or by a cone whose head it makes zero.
class Switches {
 public:
  Switches(const Problem& problem, std::span<const double> lower, std::span<const double> upper);

  bool empty() const { return rests_.empty(); }
  /// For each column, whether it has a switch.
  const std::vector<bool>& is_switched() const { return is_switched_; }
  /// In the order of the switches.
  std::span<const Rest> of(int column) const {
    return column >= std::ssize(rests_) ? std::span<const Rest>() : std::span<const Rest>(rests_[column]);
  }

 private:
  std::vector<std::vector<Rest>> rests_;  // by column
  std::vector<bool> is_switched_;
};

}  // namespace conecut::presolve::perspective
