#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::cuts {

/// A sum that keeps the rounding error of each addition (Knuth's two-sum), for right-hand sides.
class CompensatedSum {
 public:
  explicit CompensatedSum(double value = 0.0) : sum_(value) {}

  void add(double term) {
    const double next = sum_ + term;
    const double taken = next - sum_;
    error_ += (sum_ - (next - taken)) + (term - taken);
    sum_ = next;
  }
  double value() const { return sum_ + error_; }

 private:
  double sum_;
  double error_ = 0.0;
};

/// A sum of sparse vectors.
class SparseSum {
 public:
  /// Empties the sum, and makes room for the indices below `size`.
  void reset(int size) {
    for (const int index : support_) slots_[index] = {};
    support_.clear();
    if (size > std::ssize(slots_)) slots_.resize(size);
  }

  void add(int index, double value) {
    if (value == 0.0) return;
    Slot& slot = slots_[index];
    if (slot.largest_part == 0.0) support_.push_back(index);
    slot.sum += value;
    slot.largest_part = std::max(slot.largest_part, std::abs(value));
  }
  void add(std::span<const Entry> entries, double weight) {
    for (const auto& [index, value] : entries) add(index, weight * value);
  }

  /// Overwrites `entries` with the nonzeros, in the order of their first appearance.
  void collect(std::vector<Entry>& entries) const {
    entries.clear();
    for (const int index : support_) {
      const auto [sum, largest_part] = slots_[index];
      if (std::abs(sum) > noise * largest_part) entries.push_back({index, sum});
    }
  }

 private:
  // Dropping what is left of a cancellation changes one coefficient of one row by this share of itself, which is far
  // below the tolerance on that row.
  static constexpr double noise = 1e-12;

  struct Slot {
    double sum = 0.0;
    double largest_part = 0.0;
  };

  std::vector<Slot> slots_;
  std::vector<int> support_;
};

}  // namespace conecut::cuts
