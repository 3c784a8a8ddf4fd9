#pragma once

#include <bitset>
#include <vector>

#include "cuts/linear/linear_separator.hpp"
#include "cuts/mir/aggregation.hpp"
#include "cuts/mir/rounder.hpp"

namespace conecut::cuts {

/// Half the sum of some integral rows can be rounded down when its right-hand side is odd. The cut is violated if the
/// rows' slacks and the odd columns' distances from their bounds add up to less than 1. Gaussian elimination modulo 2
/// looks for such sums.
class ZeroHalf final : public LinearSeparator {
 public:
  using LinearSeparator::LinearSeparator;

 private:
  static constexpr int most_bits = 512;  // of rows, and of columns away from their bounds

  struct Parities {
    std::bitset<most_bits> columns;  ///< positions in columns_ with an odd coefficient
    std::bitset<most_bits> rows;     ///< positions in rows_ that were summed
    double slack = 0.0;              ///< at least that of the rows summed
    bool odd_rhs = false;
    bool was_pivot = false;
  };

  void search(Round& round) override;
  void choose_rows(Round& round);
  void build_parities();
  void eliminate(int position, Round& round);
  void round_sum(const Parities& sum, Round& round);

  Snapshot snapshot_;
  Aggregation aggregation_{snapshot_};
  Rounder rounder_{snapshot_, {.mir = true}};
  std::vector<int> rows_;
  std::vector<int> columns_;  // the farthest from their bounds first
  std::vector<int> position_of_;
  std::vector<Parities> sums_;
};

}  // namespace conecut::cuts
