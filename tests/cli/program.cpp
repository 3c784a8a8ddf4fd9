#include "tests/cli/program.hpp"

#include <doctest/doctest.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <utility>

namespace conecut::testing {
namespace {

constexpr useconds_t poll_microseconds = 1000;

}  // namespace

Program::Program(std::vector<std::string> arguments, std::string_view input, Output output) {
  arguments.insert(arguments.begin(), CONECUT_PROGRAM);
  std::vector<char*> argv(arguments.size() + 1);
  std::ranges::transform(arguments, argv.begin(), [](std::string& argument) { return argument.data(); });
  const std::string in = streams_.write("in", input), out = streams_.write("out", ""), err = streams_.write("err", "");

  posix_spawn_file_actions_t redirections;
  posix_spawn_file_actions_init(&redirections);
  posix_spawn_file_actions_addopen(&redirections, STDIN_FILENO, in.c_str(), O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&redirections, STDOUT_FILENO, out.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&redirections, STDERR_FILENO, err.c_str(), O_WRONLY, 0);
  std::array<int, 2> pipe_ends{-1, -1};
  if (output == Output::closed_pipe && pipe(pipe_ends.data()) == 0) {
    close(pipe_ends[0]);
    posix_spawn_file_actions_adddup2(&redirections, pipe_ends[1], STDOUT_FILENO);
  }
  const int error = posix_spawn(&process_, argv[0], &redirections, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&redirections);
  if (pipe_ends[1] >= 0) close(pipe_ends[1]);
  if (error != 0) throw std::runtime_error("cannot start " CONECUT_PROGRAM);
}

Program::~Program() {
  if (has_ended()) return;
  ::kill(process_, SIGKILL);
  waitpid(process_, nullptr, 0);
}

bool Program::has_ended() {
  if (process_ != 0 && waitpid(process_, &wait_status_, WNOHANG) != 0) process_ = 0;
  return process_ == 0;
}

void Program::await_output() {
  while (!has_ended() && std::filesystem::is_empty(streams_.path("out"))) usleep(poll_microseconds);
}

void Program::send(int signal) {
  if (!has_ended()) ::kill(process_, signal);
}

void Program::keep_interrupting() {
  for (; !has_ended(); usleep(poll_microseconds)) send(SIGINT);
}

Ending Program::finish() {
  if (process_ != 0) waitpid(std::exchange(process_, 0), &wait_status_, 0);
  return {WIFEXITED(wait_status_) ? WEXITSTATUS(wait_status_) : -1, content_of(streams_.path("out")),
          content_of(streams_.path("err"))};
}

Ending run_conecut(std::vector<std::string> arguments, std::string_view input) {
  return Program(std::move(arguments), input).finish();
}

void check_bad_input(std::vector<std::string> arguments, std::string_view cause) {
  const Ending ending = run_conecut(std::move(arguments));
  CAPTURE(ending.errors);
  CHECK(ending.status == 2);
  CHECK(ending.output.empty());
  CHECK(contains(ending.errors, cause));
  CHECK(std::ranges::count(ending.errors, '\n') == 1);
}

}  // namespace conecut::testing
