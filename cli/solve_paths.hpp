#pragma once

#include "cli/commands.hpp"

namespace conecut::cli {

bool is_standard_output(const std::optional<std::string>& path);

/// Throws when an output cannot be written or would destroy another file of the command, or two inputs are one stream.
void require_usable_paths(const SolveCommand& command);

}  // namespace conecut::cli
