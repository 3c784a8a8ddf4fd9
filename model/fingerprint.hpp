#pragma once

#include <cstdint>

#include "conecut/model.hpp"

namespace conecut {

// Hashes of the numbers that define a problem; names do not count. Checkpoints store them, so they must not change.

std::uint64_t fingerprint(const Problem& problem);
std::uint64_t fingerprint(const Extensions& extensions);
std::uint64_t fingerprint(const Model& model);

}  // namespace conecut
