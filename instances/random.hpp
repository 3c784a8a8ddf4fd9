#pragma once

#include <cstdint>
#include <random>

namespace conecut::instances {

/// Random data that are the same on every platform. The standard fixes the output of its engines but not that of its
/// distributions, so all is derived from integers here. Draw once in a statement: operands have no fixed order.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  /// From low to high, both included. The bias of the remainder is below 2^-32.
  int integer(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }

  /// From low / 1000 to high / 1000. Such numbers are short in a file.
  double thousandths(int low, int high) { return integer(low, high) / 1000.0; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace conecut::instances
