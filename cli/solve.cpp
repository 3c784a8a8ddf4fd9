#include <fmt/core.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <exception>

#include "cli/commands.hpp"
#include "cli/heap.hpp"
#include "cli/loaded_model.hpp"
#include "cli/paths.hpp"
#include "cli/plugin_file.hpp"
#include "cli/settings.hpp"
#include "cli/stop_on_signal.hpp"
#include "conecut/files.hpp"
#include "conecut/solver.hpp"
#include "conecut/trace.hpp"
#include "solver/log.hpp"

namespace conecut::cli {
namespace {

// A trace that fails midway does not cost the solve: it ends there, and leaves its error in `failure`.
void start_trace(const std::string& path, Solver& solver, std::exception_ptr& failure) {
  solver.on_progress([write = TraceWriter(is_standard_output(path) ? "-" : path), &failure](const Event& event) {
    try {
      if (!failure) write(event);
    } catch (const FileError&) {
      failure = std::current_exception();
    }
  });
}

// A log that cannot be written is no reason to lose the solve, unless the log is all that it would leave.
LogSink log_for(const SolveCommand& command, Solver& solver) {
  if (command.quiet) return [](std::string_view) {};
  const bool output_is_taken =
      is_standard_output(command.json) || is_standard_output(command.solution) || is_standard_output(command.trace);
  std::FILE* stream = output_is_taken ? stderr : stdout;
  const bool is_only_output =
      !command.json && !command.solution && !command.trace && !command.checkpoint && !command.certificate;
  return [stream, is_only_output, &solver](std::string_view line) {
    const bool is_written =
        std::fprintf(stream, "%.*s\n", static_cast<int>(line.size()), line.data()) >= 0 && std::fflush(stream) == 0;
    if (!is_written && errno == EPIPE && is_only_output) solver.request_stop();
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

}  // namespace

ExitStatus run(const SolveCommand& command) {
  std::signal(SIGPIPE, SIG_IGN);  // a closed pipe then fails one output, and leaves the others
  // The model comes last, since it may take long to read.
  require_usable_paths(command);
  Solver solver{Model()};
  load_plugins(command.plugins, solver);
  apply_settings(command.settings, solver.options());
  if (solver.options().number("memory_limit") == infinity) keep_heap_warm();
  const std::unique_ptr<const NlModel> nl = load_model(command.model, solver);

  if (command.start) solver.set_start(read_start(solver.model(), *command.start));
  if (command.checkpoint) solver.set_checkpoint(*command.checkpoint);
  if (command.certificate) solver.set_certificate(*command.certificate);
  if (command.resume) solver.resume(*command.resume);
  const LogSink log = log_for(command, solver);
  if (!command.quiet) solver.set_log(log);
  std::exception_ptr trace_failure;
  if (command.trace) start_trace(*command.trace, solver, trace_failure);

  const StopOnSignal stop_on_signal(solver);
  const Result result = solve_loaded(command.model, solver, nl.get());
  write_outputs(command, solver.model(), result, log);
  if (trace_failure) std::rethrow_exception(trace_failure);
  if (result.checkpoint_error) throw Error(*result.checkpoint_error);
  return is_decided(result.status) || result.status == Status::target ? ExitStatus::success : ExitStatus::shortfall;
}

}  // namespace conecut::cli
