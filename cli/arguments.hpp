#pragma once

#include <optional>
#include <variant>

#include "cli/commands.hpp"

namespace conecut::cli {

using Command = std::variant<SolveCommand, CompareCommand, IisCommand, FeasrelaxCommand, CheckCommand, VerifyCommand,
                             ConvertCommand, GenerateCommand, OptionsCommand>;

/// Returns nothing when the arguments asked for help or the version, which it has printed.
/// Throws conecut::Error for bad usage.
std::optional<Command> parse_arguments(int argc, const char* const* argv);

}  // namespace conecut::cli
