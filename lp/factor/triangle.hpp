#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "lp/vectors.hpp"

namespace conecut::lp {

enum class Sweep { forward, backward };

/// A triangular matrix with a unit diagonal, by columns: lower for a forward sweep, upper for a backward one. Where a
/// column is nearly full next to the diagonal, that run is stored without indices.
template <Sweep sweep>
class Triangle {
 public:
  /// The columns without their diagonal. Fill them, then call compress().
  Lists& columns() { return columns_; }

  void compress() {
    active_.clear();
    active_.grow(columns_.size());
    run_start_.assign(1, 0);
    runs_.clear();
    int kept = num_active_ = 0;
    for (int column = 0; column < columns_.size(); ++column) {
      const std::span<const Entry> entries = columns_[column];
      active_.assign(column, !entries.empty());
      num_active_ += !entries.empty();
      columns_.start[column] = kept;
      const int length = run_length(column, entries);
      if (length > 0) runs_.resize(runs_.size() + length, 0.0);
      if (length == 0 && runs_.empty()) {
        kept += static_cast<int>(entries.size());
      } else {
        for (const Entry& entry : entries) {
          const int place = entry.index - run_begin(column, length);
          if (place >= 0 && place < length) {
            runs_[run_start_.back() + place] = entry.value;
          } else {
            columns_.entries[kept++] = entry;
          }
        }
      }
      run_start_.push_back(static_cast<int>(runs_.size()));
    }
    columns_.start.back() = kept;
  }

  /// An inactive column counts as empty.
  void set_active(int column, bool active) { active_.assign(column, active); }

  /// Solves in place, and returns its work.
  template <class Value>
  std::int64_t solve(Scattered<Value>& x) {
    if (num_active_ == 0) return 0;
    const bool is_dense = density_ > dense_share;
    const Tally tally = is_dense ? solve_densely(x) : solve_sparsely(x);
    density_ += density_memory * (static_cast<double>(tally.columns) / num_active_ - density_);
    return tally.work;
  }

 private:
  struct Tally {
    int columns = 0;  // with a nonzero result
    std::int64_t work = 0;
  };

  /// Takes every column, so that its branches are the same in each solve, and keeps no pattern.
  template <class Value>
  Tally solve_densely(Scattered<Value>& x) const {
    Value* const values = x.values.data();
    const int words = (columns_.size() + 63) / 64;
    Tally tally{0, 3 * num_active_ + columns_.nonzeros()};
    for (int count = 0; count < words; ++count) {
      const int w = sweep == Sweep::forward ? count : words - 1 - count;
      for (Bitset::Word waiting = active_.word(w); waiting != 0;) {
        const int column = 64 * w + next_bit(waiting);
        waiting &= ~Bitset::bit(column);
        const Value factor = values[column];
        tally.columns += is_significant(factor);
        for (const auto& [index, value] : columns_[column]) values[index] -= value * factor;
        const int length = run_start_[column + 1] - run_start_[column];
        if (length == 0 || !is_significant(factor)) continue;
        subtract_multiple(values + run_begin(column, length), &runs_[run_start_[column]], length, factor);
        tally.work += 5 + length / 3;
      }
    }
    x.pattern.insert_range(0, columns_.size());
    return tally;
  }

  template <class Value>
  Tally solve_sparsely(Scattered<Value>& x) const {
    const int words = (columns_.size() + 63) / 64;
    Tally tally{0, words};
    for (int count = 0; count < words; ++count) {
      const int w = sweep == Sweep::forward ? count : words - 1 - count;
      Bitset::Word waiting = active_.word(w);
      while (const Bitset::Word ready = x.pattern.word(w) & waiting) {
        const int column = 64 * w + next_bit(ready);
        waiting &= ~Bitset::bit(column);
        if (!is_significant(x.values[column])) continue;
        ++tally.columns;
        tally.work += subtract_column(column, x);
      }
    }
    return tally;
  }

  static int next_bit(Bitset::Word word) {
    return sweep == Sweep::forward ? std::countr_zero(word) : 63 - std::countl_zero(word);
  }

  /// From this expected share of nonzero results on, keeping the pattern costs more than it saves.
  static constexpr double dense_share = 0.3;
  /// The weight of the latest solve in the expected density.
  static constexpr double density_memory = 0.2;
  static constexpr int shortest_run = 12;
  /// A run is worth its zeros while one place in this many is filled.
  static constexpr int run_sparsity = 3;

  static int run_begin(int column, int length) { return sweep == Sweep::forward ? column + 1 : column - length; }

  static int run_length(int column, std::span<const Entry> entries) {
    if (entries.size() < shortest_run) return 0;
    int length = 0;
    int count = 0;
    for (const Entry& entry : entries) {
      const int distance = std::abs(entry.index - column);
      if (distance > run_sparsity * std::ssize(entries)) continue;
      length = std::max(length, distance);
      ++count;
    }
    return count >= shortest_run && run_sparsity * count >= length ? length : 0;
  }

  template <class Value>
  int subtract_column(int column, Scattered<Value>& x) const {
    const Value factor = x.values[column];
    const std::span<const Entry> entries = columns_[column];
    x.add(entries, -1.0 * factor);
    const int length = run_start_[column + 1] - run_start_[column];
    if (length > 0) {
      const int begin = run_begin(column, length);
      subtract_multiple(&x.values[begin], &runs_[run_start_[column]], length, factor);
      x.pattern.insert_range(begin, begin + length);
    }
    return 8 + static_cast<int>(entries.size()) + length / 4;
  }

  Lists columns_;
  std::vector<int> run_start_;
  std::vector<double> runs_;
  Bitset active_;
  int num_active_ = 0;  // when compressed
  double density_ = 0.0;
};

}  // namespace conecut::lp
