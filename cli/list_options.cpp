#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/plugin_file.hpp"

namespace conecut::cli {
namespace {

constexpr std::string_view manual_introduction = R"(# Options

Set an option with `--set NAME=VALUE` on the [command line](command-line.md), or with `Solver::set` in C++.
Settings apply from left to right. This page is the output of `conecut options --markdown`; `./dev docs` renews it.

)";

}  // namespace

ExitStatus run(const OptionsCommand& command) {
  Solver solver{Model()};
  load_plugins(command.plugins, solver);
  const Options& options = solver.options();
  if (command.markdown) {
    fmt::print("{}{}", manual_introduction, options.markdown());
  } else {
    fmt::print("{}", options.listing());
  }
  return ExitStatus::success;
}

}  // namespace conecut::cli
