#include <fmt/core.h>

#include "cli/commands.hpp"
#include "conecut/error.hpp"
#include "conecut/files.hpp"
#include "instances/families.hpp"

namespace conecut::cli {

ExitStatus run(const GenerateCommand& command) {
  const instances::Family& family = instances::find_family(command.family);
  const int size = command.size.value_or(family.default_size);
  if (size < family.min_size || size > family.max_size) {
    throw Error(
        fmt::format("--size is {}, but {} takes {} to {}", size, family.name, family.min_size, family.max_size));
  }
  if (command.seed < 0) throw Error("--seed must be 0 or more");
  for (const std::string& flag : command.shape_flags) {
    if (family.flags.find(flag) == std::string_view::npos)
      throw Error(fmt::format("{} takes no {}", family.name, flag));
  }
  write_model(family.generate(size, command.seed, command.shape), command.output);
  return ExitStatus::success;
}

}  // namespace conecut::cli
