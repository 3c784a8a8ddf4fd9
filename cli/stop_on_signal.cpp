#include "cli/stop_on_signal.hpp"

#include <atomic>
#include <csignal>

namespace conecut::cli {
namespace {

std::atomic<Solver*> running_solver = nullptr;

void set_handler(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

void stop_solver(int /*signal*/) {
  set_handler(SIG_DFL);
  if (Solver* solver = running_solver) solver->request_stop();
}

}  // namespace

StopOnSignal::StopOnSignal(Solver& solver) {
  running_solver = &solver;
  set_handler(stop_solver);
}

StopOnSignal::~StopOnSignal() {
  set_handler(SIG_DFL);
  running_solver = nullptr;
}

}  // namespace conecut::cli
