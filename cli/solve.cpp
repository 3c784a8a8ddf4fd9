#include <fmt/core.h>
#include <sys/stat.h>

#include <cstdio>
#include <exception>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/model_input.hpp"
#include "cli/stop_on_signal.hpp"
#include "conecut/files.hpp"
#include "conecut/solver.hpp"

namespace conecut::cli {
namespace {

namespace fs = std::filesystem;

bool is_standard_output(const std::optional<std::string>& path) {
  if (!path) return false;
  struct stat named {
  }, output{};
  return *path == "-" || (stat(path->c_str(), &named) == 0 && fstat(fileno(stdout), &output) == 0 &&
                          named.st_dev == output.st_dev && named.st_ino == output.st_ino);
}

// Whether writing to one path would replace the file at the other.
bool overwrites(const fs::path& output, const fs::path& other) {
  if (output == "-" || other == "-") return false;
  std::error_code error;
  if (fs::is_other(output, error)) return false;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(output, error), error);
  return !error && resolved == fs::weakly_canonical(fs::absolute(other, error), error);
}

void require_usable_paths(const SolveCommand& command) {
  if (command.model == "-" && command.start == "-")
    throw Error("the model and the start cannot both be standard input");
  if (command.json && command.solution &&
      ((command.json == "-" && command.solution == "-") || overwrites(*command.json, *command.solution))) {
    throw Error("--json and --solution name the same output");
  }
  for (const auto& output : {command.json, command.solution}) {
    if (!output) continue;
    require_writable(*output);
    if (overwrites(*output, command.model)) throw FileError(*output, 0, "the output would replace the model");
  }
}

LogSink log_for(const SolveCommand& command) {
  if (command.quiet) return [](std::string_view) {};
  std::FILE* stream = is_standard_output(command.json) || is_standard_output(command.solution) ? stderr : stdout;
  // A log that cannot be written is no reason to lose the solve, so errors are ignored.
  return [stream](std::string_view line) {
    std::fprintf(stream, "%.*s\n", static_cast<int>(line.size()), line.data());
    std::fflush(stream);
  };
}

// One output that fails does not cost the other.
void write_outputs(const SolveCommand& command, const Model& model, const Result& result, const LogSink& log) {
  std::exception_ptr failure;
  try {
    if (command.solution && (result.objective || !result.x.empty())) {
      write_solution(model, result.x, *command.solution);
    } else if (command.solution) {
      log(fmt::format("No point was found, so {} was not written.", *command.solution));
    }
  } catch (const FileError&) {
    failure = std::current_exception();
  }
  if (command.json) write_result(result, *command.json);
  if (failure) std::rethrow_exception(failure);
}

bool is_decided(Status status) {
  return status == Status::optimal || status == Status::infeasible || status == Status::unbounded;
}

}  // namespace

ExitStatus run(const SolveCommand& command) {
  Options options;
  for (const auto& [name, value] : command.settings) options.set(name, value);
  require_usable_paths(command);

  Solver solver(read_model(command.model, print_warning), std::move(options));
  if (command.start) solver.set_start(read_start(solver.model(), *command.start));
  const LogSink log = log_for(command);
  if (!command.quiet) solver.set_log(log);

  const StopOnSignal stop_on_signal(solver);
  const Result result = blaming_file(command.model, [&] { return solver.solve(); });
  write_outputs(command, solver.model(), result, log);
  return is_decided(result.status) ? ExitStatus::success : ExitStatus::shortfall;
}

}  // namespace conecut::cli
