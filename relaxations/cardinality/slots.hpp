#pragma once

#include <span>
#include <vector>

#include "relaxations/cardinality/form.hpp"

namespace conecut::bcc::cardinality {

/// An undecided item's claim to its switch z, at a cost of  size^2 / z + price z.
struct Claim {
  int item = 0;
  int count = -1;
  double size = 0.0;
  double price = 0.0;
  double on = 1.0;  ///< scratch
};

/// Shares out the slots of the counts at the least cost. Each count gets a rent, and an item pays the highest of its
/// counts' rents beside its own price. With the root of that sum as its level, z is its size over the level, or 1.
class Slots {
 public:
  explicit Slots(std::span<const Count> counts);

  void share_out(std::span<Claim> claims, const Box& box);

  // These take an item's smallest count, which may be -1.
  double rent(int count) const { return rents_[count + 1]; }
  /// The count whose rent that is, or -1 if it is zero.
  int pool(int count) const { return pools_[count + 1]; }

  /// What all slots bring in. For any rents, the claims' costs at their levels less this are a lower bound.
  double income() const { return income_; }

 private:
  double rent_that_fills(double slots);
  double rent_without_caps(double slots) const;

  std::span<const Count> counts_;
  Vector rents_;
  std::vector<int> pools_, claimants_;
  std::vector<Claim*> members_;
  double income_ = 0.0;
};

}  // namespace conecut::bcc::cardinality
