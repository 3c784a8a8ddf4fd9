#pragma once

#include <span>
#include <vector>

#include "cuts/mir/snapshot.hpp"
#include "cuts/sums.hpp"

namespace conecut::cuts {

/// A weighted sum of a snapshot's rows: an equation `terms'quantities = 0`, whatever the weights are.
class Aggregation {
 public:
  explicit Aggregation(const Snapshot& snapshot) : snapshot_(snapshot) {}

  void clear() { sum_.reset(snapshot_.num_quantities()); }
  void add(int row, double weight, Round& round) {
    sum_.add(snapshot_.terms(row), weight);
    sum_.add(snapshot_.quantity_of_row(row), -weight);
    round.charge(work_per_term * (std::ssize(snapshot_.terms(row)) + 1));
  }

  /// Valid until the next call.
  std::span<const Entry> terms() {
    sum_.collect(terms_);
    return terms_;
  }

 private:
  static constexpr std::int64_t work_per_term = 5;

  const Snapshot& snapshot_;
  SparseSum sum_;
  std::vector<Entry> terms_;
};

}  // namespace conecut::cuts
