#include "cli/stop_on_signal.hpp"

#include <atomic>
#include <chrono>
#include <csignal>

namespace conecut::cli {
namespace {

using Clock = std::chrono::steady_clock;

// timeout(1) signals both the process and its group. Signals this close together are one request.
constexpr std::chrono::milliseconds echo_time(100);

std::atomic<Solver*> running_solver = nullptr;
std::atomic<Clock::time_point> first_signal_time = Clock::time_point::max();

void set_handler(void (*handler)(int)) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  sigemptyset(&action.sa_mask);
  for (const int signal : {SIGINT, SIGTERM}) sigaction(signal, &action, nullptr);
}

void stop_solver(int signal) {
  const Clock::time_point now = Clock::now();
  if (now < first_signal_time.load()) {
    first_signal_time = now;
    if (Solver* solver = running_solver) solver->request_stop();
  } else if (now - first_signal_time.load() > echo_time) {
    set_handler(SIG_DFL);
    std::raise(signal);
  }
}

}  // namespace

StopOnSignal::StopOnSignal(Solver& solver) {
  running_solver = &solver;
  set_handler(stop_solver);
}

StopOnSignal::~StopOnSignal() {
  running_solver = nullptr;
  // After a first signal the handler stays, so that a late echo cannot change the exit status.
  if (first_signal_time.load() == Clock::time_point::max()) set_handler(SIG_DFL);
}

}  // namespace conecut::cli
