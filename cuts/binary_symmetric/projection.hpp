#pragma once

#include <span>
#include <vector>

#include "cuts/binary_symmetric/continuous_part.hpp"

namespace conecut::cuts::binary_symmetric {

/// A relaxation without the continuous columns. It has the binaries with their rows, the room that they leave in each
/// coupled cone, and one column for the continuous cost, which the symmetric cuts bound in terms of the rooms.
class Projection {
 public:
  Projection(const Problem& problem, const WeakCoupling& coupling);

  const Problem& problem() const { return master_; }
  /// Returns false when the cut does not project, since it needs a continuous column apart from its cost.
  bool add(const Linearizations& cuts);
  /// A point of the original columns with the binaries of x, and zeros elsewhere.
  std::vector<double> binaries_of(std::span<const double> x) const;

 private:
  void add_cone(const CoupledCone& cone, int room);
  std::vector<Entry> mapped(std::span<const Entry> terms) const;

  const Problem& problem_;
  Problem master_;
  std::vector<int> place_;   // of each binary in the master; -1 for the other columns
  int continuous_cost_ = 0;  // the rooms follow it
};

}  // namespace conecut::cuts::binary_symmetric
