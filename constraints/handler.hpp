#pragma once

#include <span>
#include <vector>

#include "conecut/extensions.hpp"

namespace conecut::constraints {

/// Checkpoints store these numbers.
enum class Kind { indicator, sos1, sos2, semicontinuous, locks };

/// Propagation takes a range to exclude zero only beyond this.
inline constexpr double least_nonzero = 1e-6;

/// An interval for each entry of a constraint.
using Ranges = std::vector<Interval>;

/// One kind of logical constraint on a vector of entries, which are affine forms. Its feasible set is a union of boxes.
class Handler {
 public:
  virtual bool allows(int size) const = 0;
  /// Whether an entry can break the constraint by falling. By rising it always can.
  virtual bool locks_down() const = 0;
  /// 0 where it holds.
  virtual double violation(std::span<const double> v) const = 0;
  /// Replaces the range of each entry that the others confine. It may argue only from ranges that exclude zero, since
  /// conflict analysis blames no others.
  virtual void propagate(std::span<Interval> ranges) const = 0;
  /// Boxes whose union holds every feasible point of the ranges. None holds a `v` that violates the constraint, and
  /// each limits only the entries that it must. There are none if the constraint holds all over the ranges.
  virtual std::vector<Ranges> branch(std::span<const double> v, std::span<const Interval> ranges) const = 0;

 protected:
  ~Handler() = default;
};

bool is_known(double kind);
const Handler& handler_of(Kind kind);

/// The box nearest to `v` in which the constraint holds throughout.
Ranges nearest_box(const Handler& handler, std::span<const double> v);

}  // namespace conecut::constraints
