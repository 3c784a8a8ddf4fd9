#include "bcc/memory_gauge.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace conecut::bcc {
namespace {

constexpr double seconds_between_looks = 0.01;

double resident_bytes() {
  double mapped = 0.0, resident = 0.0;
  if (std::ifstream("/proc/self/statm") >> mapped >> resident) {
    return resident * static_cast<double>(sysconf(_SC_PAGESIZE));
  }
  rusage usage{};  // elsewhere only the peak is known
  getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
  return static_cast<double>(usage.ru_maxrss);
#else
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
#endif
}

}  // namespace

bool MemoryGauge::is_spent(double seconds) {
  double due = next_look_.load(std::memory_order_relaxed);
  if (seconds >= due && next_look_.compare_exchange_strong(due, seconds + seconds_between_looks)) {
    const double now = resident_bytes();
    for (double peak = peak_; peak < now && !peak_.compare_exchange_weak(peak, now);) {
    }
  }
  return peak_.load(std::memory_order_relaxed) >= limit_;
}

}  // namespace conecut::bcc
