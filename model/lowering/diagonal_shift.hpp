#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/lowering/squares.hpp"

namespace conecut::lowering {

/// What to add to the coefficient of each column's square, so that the function has at most `negatives` negative
/// squares. It is at most twice what is needed. Nothing if that is more than the rounding of the coefficients explains.
std::optional<std::vector<Entry>> diagonal_shift(std::span<const Product> products, int negatives, LimitCheck& check);

}  // namespace conecut::lowering
