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
    int kept = 0;
    for (int column = 0; column < columns_.size(); ++column) {
      const std::span<const Entry> entries = columns_[column];
      active_.assign(column, !entries.empty());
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

  /// Solves in place, visiting only the nonzeros, and returns its work.
  template <class Value>
  std::int64_t solve(Scattered<Value>& x) const {
    const int words = (columns_.size() + 63) / 64;
    std::int64_t work = words;
    for (int count = 0; count < words; ++count) {
      const int w = sweep == Sweep::forward ? count : words - 1 - count;
      Bitset::Word waiting = active_.word(w);
      while (const Bitset::Word ready = x.pattern.word(w) & waiting) {
        const int column = 64 * w + (sweep == Sweep::forward ? std::countr_zero(ready) : 63 - std::countl_zero(ready));
        waiting &= ~Bitset::bit(column);
        if (is_significant(x.values[column])) work += subtract_column(column, x);
      }
    }
    return work;
  }

 private:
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
};

}  // namespace conecut::lp
