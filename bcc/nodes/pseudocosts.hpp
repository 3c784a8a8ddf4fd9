#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "conecut/node.hpp"

namespace conecut::bcc {

/// What branching on each column has gained so far.
class Pseudocosts {
 public:
  struct Observation {
    int column;
    Direction direction;
    double rate;
  };
  struct Mean {
    void add(double sample) { value += (sample - value) / static_cast<double>(++count); }

    double value = 0.0;
    std::int64_t count = 0;
  };
  /// By column, and then over all columns; each by Direction.
  using Table = std::vector<std::array<Mean, 2>>;

  explicit Pseudocosts(int columns = 0) : table_(columns + 1) {}

  /// Nothing when the branching tells nothing.
  static std::optional<Observation> observation(int column, Direction direction, double gain, double distance) {
    if (!std::isfinite(gain) || distance < least_distance) return std::nullopt;
    return Observation{column, direction, std::max(gain, 0.0) / distance};
  }

  void add(const Observation& seen) {
    table_[seen.column][static_cast<int>(seen.direction)].add(seen.rate);
    table_.back()[static_cast<int>(seen.direction)].add(seen.rate);
  }

  /// For tables that have a common past, which adding them up would count twice.
  void take_better_informed(const Pseudocosts& other) {
    for (std::size_t j = 0; j < std::min(table_.size(), other.table_.size()); ++j) {
      for (const int side : {0, 1}) {
        if (other.table_[j][side].count > table_[j][side].count) table_[j][side] = other.table_[j][side];
      }
    }
  }

  Table& table() { return table_; }

  Pseudocost get(int column, Direction direction) const {
    const Mean& own = table_[column][static_cast<int>(direction)];
    const auto count = static_cast<int>(std::min<std::int64_t>(own.count, std::numeric_limits<int>::max()));
    return {count > 0 ? own.value : table_.back()[static_cast<int>(direction)].value, count};
  }

 private:
  static constexpr double least_distance = 1e-4;  // over a shorter one, the gain is mostly the engine's noise

  Table table_;
};

}  // namespace conecut::bcc
