#include "options/settings.hpp"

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

double OptionReader::real(const char* name, double value, double lower, double upper, const char* help) const {
  if (declared != nullptr) declared->push_back(Option::real(name, value, lower, upper, help));
  return values != nullptr ? values->number(name) : value;
}

double OptionReader::integer(const char* name, double value, double lower, double upper, const char* help) const {
  if (declared != nullptr) declared->push_back(Option::integer(name, value, lower, upper, help));
  return values != nullptr ? values->number(name) : value;
}

std::string OptionReader::word(const char* name, std::initializer_list<const char*> choices, const char* help,
                               int usual) const {
  const char* value = choices.begin()[usual];
  if (declared != nullptr) declared->push_back(Option::choice(name, value, {choices.begin(), choices.end()}, help));
  return values != nullptr ? values->text(name) : value;
}

SolverSettings SolverSettings::from(const Options& options) {
  static const double quota = quota_in_cores();
  SolverSettings settings{{.values = &options}};
  settings.read = {};
  if (settings.threads == 0) settings.threads = static_cast<int>(std::max(std::min(allowed_cores(), quota), 1.0));
  return settings;
}

std::vector<Option> SolverSettings::declarations() {
  std::vector<Option> declared;
  const SolverSettings defaults{{.declared = &declared}};
  return declared;
}

}  // namespace conecut
