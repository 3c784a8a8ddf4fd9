#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <unordered_set>

namespace conecut::heuristics {

/// Remembers vectors by their hashes. A collision only costs a heuristic one attempt.
class Fingerprints {
 public:
  /// Returns whether the vector is new.
  bool insert(std::span<const double> values) {
    constexpr std::uint64_t golden_ratio = 0x9e3779b97f4a7c15;
    std::uint64_t hash = golden_ratio;
    for (const double value : values) {
      hash = (hash ^ std::bit_cast<std::uint64_t>(value + 0.0)) * golden_ratio;  // the sum turns -0 into 0
      hash ^= hash >> 32;
    }
    return seen_.insert(hash).second;
  }

 private:
  std::unordered_set<std::uint64_t> seen_;
};

}  // namespace conecut::heuristics
