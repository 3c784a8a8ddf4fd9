#pragma once

#include <string>

#include "conecut/model.hpp"
#include "io/text/input.hpp"
#include "io/warnings.hpp"

namespace conecut {

// The Conic Benchmark Format states: optimise c'x + c0 with x in the VAR cones and Ax + b in the CON cones.

Model parse_cbf(const Text& text, Warnings& warnings);

std::string format_cbf(const Model& model, Warnings& warnings);

}  // namespace conecut
