#pragma once

#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::presolve {

/// Permutations of the columns that keep the objective, the bounds, the rows and the cones, as they act on the
/// integers. Beside generators it has their conjugates and some products, so that those which fix a few columns still
/// generate most of what does.
class Symmetry {
 public:
  struct Move {
    int permutation;
    int image;
  };

  Symmetry() = default;
  explicit Symmetry(const Problem& problem);

  bool empty() const { return size_ == 0; }
  int size() const { return size_; }
  std::span<const Move> moves_of(int column) const { return empty() ? std::span<const Move>() : moves_[column]; }
  /// The first column of its orbit.
  int representative_of(int column) const { return empty() ? column : representatives_[column]; }

 private:
  void find_representatives();

  int size_ = 0;
  std::vector<std::vector<Move>> moves_;
  std::vector<int> representatives_;
};

}  // namespace conecut::presolve
