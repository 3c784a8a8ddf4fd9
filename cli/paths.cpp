#include "cli/paths.hpp"

#include <fmt/core.h>
#include <sys/stat.h>

#include <cstdio>
#include <filesystem>

#include "conecut/error.hpp"
#include "conecut/files.hpp"

namespace conecut::cli {
namespace {

namespace fs = std::filesystem;

std::vector<PathUse> inputs_of(const SolveCommand& command) {
  std::vector<PathUse> inputs{{"the model", command.model}};
  if (command.start) inputs.push_back({"the start", *command.start});
  if (command.resume) inputs.push_back({"the checkpoint to resume", *command.resume});
  for (const Setting& setting : command.settings) {
    if (const auto* file = std::get_if<OptionFile>(&setting)) inputs.push_back({"an option file", file->path});
  }
  for (const std::string& plugin : command.plugins) inputs.push_back({"a plugin", plugin});
  return inputs;
}

std::vector<PathUse> outputs_of(const SolveCommand& command) {
  std::vector<PathUse> outputs;
  if (command.json) outputs.push_back({"--json", *command.json});
  if (command.solution) outputs.push_back({"--solution", *command.solution});
  if (command.trace) outputs.push_back({"--trace", *command.trace});
  if (command.certificate) outputs.push_back({"--certificate", *command.certificate});
  if (command.checkpoint) outputs.push_back({"--checkpoint", *command.checkpoint});
  return outputs;
}

// Whether writing to one path would replace the file at the other.
bool overwrites(const fs::path& output, const fs::path& other) {
  if (output == "-" || other == "-") return false;
  std::error_code error;
  if (fs::is_other(output, error)) return false;
  if (fs::equivalent(output, other, error)) return true;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(output, error), error);
  return !error && resolved == fs::weakly_canonical(fs::absolute(other, error), error);
}

void require_one_standard_input(const std::vector<PathUse>& inputs) {
  const PathUse* first = nullptr;
  for (const PathUse& input : inputs) {
    if (input.path != "-") continue;
    if (first) throw Error(fmt::format("{} and {} cannot both be standard input", first->role, input.role));
    first = &input;
  }
}

void require_distinct(const std::vector<PathUse>& outputs) {
  for (auto one = outputs.begin(); one != outputs.end(); ++one) {
    for (auto other = one + 1; other != outputs.end(); ++other) {
      if ((one->path == "-" && other->path == "-") || overwrites(one->path, other->path)) {
        throw Error(fmt::format("{} and {} name the same output", one->role, other->role));
      }
    }
  }
}

}  // namespace

bool is_standard_output(const std::optional<std::string>& path) {
  if (!path) return false;
  struct stat named {};
  struct stat output {};
  return *path == "-" || (stat(path->c_str(), &named) == 0 && fstat(fileno(stdout), &output) == 0 &&
                          named.st_dev == output.st_dev && named.st_ino == output.st_ino);
}

void require_usable_paths(const SolveCommand& command) {
  if (is_standard_output(command.certificate)) throw Error("--certificate needs a file");
  if (is_standard_output(command.checkpoint)) throw Error("--checkpoint needs a file, which it replaces each time");
  require_usable_paths(inputs_of(command), outputs_of(command));
}

void require_usable_paths(const std::vector<PathUse>& inputs, const std::vector<PathUse>& outputs) {
  require_one_standard_input(inputs);
  require_distinct(outputs);
  for (const PathUse& output : outputs) {
    require_writable(output.path);
    for (const PathUse& input : inputs) {
      const bool is_renewed = (output.role == "--solution" && input.role == "the start") ||
                              (output.role == "--checkpoint" && input.role == "the checkpoint to resume");
      if (!is_renewed && overwrites(output.path, input.path)) {
        throw FileError(output.path, 0, fmt::format("the output would replace {}", input.role));
      }
    }
  }
}

}  // namespace conecut::cli
