#pragma once

#include <cstddef>
#include <string>

namespace conecut {

// What a reader takes at most; docs/reference/formats.md states the same. Every count within these fits an int.

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;
inline constexpr std::size_t max_line_bytes = 128 * mebibyte;
/// Of the variables of a model, and of its rows.
inline constexpr int max_dimension = 10'000'000;

/// The cause, for a message, of refusing one more of the items.
inline std::string beyond_dimension(const std::string& items) {
  return "the model has more " + items + " than the limit of " + std::to_string(max_dimension);
}

/// On the content of a file, once unpacked.
struct SizeLimit {
  std::size_t bytes;
  /// Packed data may grow this many times, beyond an allowance. It finds a bomb long before `bytes` would.
  std::size_t growth;
  std::size_t growth_allowance = 64 * mebibyte;
};

/// Model files seldom shrink more than 20 times.
inline constexpr SizeLimit text_limit{1024 * mebibyte, 200};
/// The points of a checkpoint may be nearly all zeros, so it may grow without limit.
inline constexpr SizeLimit binary_limit{2047 * mebibyte, 2047 * mebibyte};

}  // namespace conecut
