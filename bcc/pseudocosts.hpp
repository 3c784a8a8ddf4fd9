#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "conecut/node.hpp"

namespace conecut::bcc {

/// What branching on each column has gained so far.
class Pseudocosts {
 public:
  explicit Pseudocosts(int columns) : columns_(columns) {}

  void observe(int column, Direction direction, double gain, double distance) {
    if (!std::isfinite(gain) || distance < least_distance) return;
    const double rate = std::max(gain, 0.0) / distance;
    columns_[column][static_cast<int>(direction)].add(rate);
    overall_[static_cast<int>(direction)].add(rate);
  }

  Pseudocost get(int column, Direction direction) const {
    const Mean& own = columns_[column][static_cast<int>(direction)];
    return {own.count > 0 ? own.value : overall_[static_cast<int>(direction)].value, own.count};
  }

 private:
  static constexpr double least_distance = 1e-4;  // over a shorter one, the gain is mostly the engine's noise

  struct Mean {
    void add(double sample) { value += (sample - value) / ++count; }

    double value = 0.0;
    int count = 0;
  };

  std::vector<std::array<Mean, 2>> columns_;
  std::array<Mean, 2> overall_;
};

}  // namespace conecut::bcc
