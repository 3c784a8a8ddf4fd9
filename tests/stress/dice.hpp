#pragma once

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <random>

namespace conecut::stress {

/// The same draws on every platform.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : generator_(seed) {}

  int draw(int low, int high) { return low + static_cast<int>(generator_() % (high - low + 1)); }
  bool one_in(int count) { return draw(1, count) == 1; }
  double power_of_ten(int low, int high) { return std::pow(10.0, 0.1 * draw(10 * low, 10 * high)); }
  template <class Value>
  Value pick(std::initializer_list<Value> values) {
    return values.begin()[draw(0, static_cast<int>(values.size()) - 1)];
  }

 private:
  std::mt19937_64 generator_;
};

}  // namespace conecut::stress
