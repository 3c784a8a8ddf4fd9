// While it loads, OpenBLAS starts a thread for each core that the process may use, and each spins for a while. That
// takes more cores than --threads allows. The solver never gives those threads work, so the
// process confines itself to one core until its libraries have loaded.

#include <sched.h>

#if defined(__linux__) && defined(__GLIBC__)

namespace conecut::cli {
namespace {

cpu_set_t allowed_cores;
bool confined = false;

void confine_to_one_core() {
  const int present_core = sched_getcpu();
  if (present_core < 0 || sched_getaffinity(0, sizeof allowed_cores, &allowed_cores) != 0) return;
  cpu_set_t one_core{};
  CPU_SET(present_core, &one_core);
  confined = sched_setaffinity(0, sizeof one_core, &one_core) == 0;
}

// The loader runs this section before the constructors of shared libraries, and the program's own after them.
[[gnu::used, gnu::section(".preinit_array")]] void (*before_libraries)() = confine_to_one_core;

[[gnu::constructor]] void release_cores() {
  if (confined) sched_setaffinity(0, sizeof allowed_cores, &allowed_cores);
}

}  // namespace
}  // namespace conecut::cli

#endif
