#pragma once

#include <string>

#include "conecut/model.hpp"
#include "io/text/input.hpp"
#include "io/warnings.hpp"

namespace conecut {

/// Reads free or fixed MPS, whichever the text is.
Model parse_mps(const Text& text, Warnings& warnings);

/// Writes free MPS.
std::string format_mps(const Model& model, Warnings& warnings);

}  // namespace conecut
