#include <filesystem>

#include "cli/commands.hpp"
#include "cli/model_input.hpp"
#include "conecut/files.hpp"

namespace conecut::cli {

ExitStatus run(const ConvertCommand& command) {
  require_writable(command.output);
  std::error_code ignored;
  if (std::filesystem::is_regular_file(command.output, ignored) &&
      std::filesystem::equivalent(command.input, command.output, ignored)) {
    throw FileError(command.output, 0, "the output would replace the model");
  }
  const Model model = read_model(command.input, print_warning);
  blaming_file(command.input, [&] { write_model(model, command.output, print_warning); });
  return ExitStatus::success;
}

}  // namespace conecut::cli
