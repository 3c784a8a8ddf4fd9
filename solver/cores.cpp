#include "solver/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

#include "conecut/problem.hpp"

namespace conecut {
namespace {

double quota_in_cores() {
  double quota = 0.0, period = 0.0;
  const bool is_limited = (std::ifstream("/sys/fs/cgroup/cpu.max") >> quota >> period) && period > 0.0;
  return is_limited ? std::ceil(quota / period) : infinity;
}

double allowed_cores() {
#ifdef __linux__
  if (cpu_set_t cores; sched_getaffinity(0, sizeof cores, &cores) == 0) return CPU_COUNT(&cores);
#endif
  return std::thread::hardware_concurrency();
}

}  // namespace

int available_cores() {
  static const double quota = quota_in_cores();
  return static_cast<int>(std::max(std::min(allowed_cores(), quota), 1.0));
}

}  // namespace conecut
