#pragma once

#include <span>
#include <string>

#include "conecut/solver.hpp"

namespace conecut::cli {

/// Lets each shared library register its plugins, in order. The libraries stay loaded until the program ends.
/// Throws FileError.
void load_plugins(std::span<const std::string> paths, Solver& solver);

}  // namespace conecut::cli
