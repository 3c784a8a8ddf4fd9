#include "cli/heap.hpp"

#include <cstdint>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace conecut::cli {

void keep_heap_warm() {
#ifdef __GLIBC__
  constexpr int largest_kept_block = 32 << 20, reserve = 512 << 20;
  constexpr std::uintptr_t huge_page = 2 << 20;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {  // the reserve would count against these
    if (rlimit limit{}; getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY) return;
  }
  mallopt(M_MMAP_THRESHOLD, largest_kept_block);
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);

  // One growth of the heap by the whole reserve, which takes no memory until it is touched.
  char* const before = static_cast<char*>(sbrk(0));
  mallopt(M_TOP_PAD, reserve);
  void* volatile block = std::malloc(largest_kept_block / 2);
  std::free(block);
  mallopt(M_TOP_PAD, static_cast<int>(huge_page));
  char* const start = before + (huge_page - reinterpret_cast<std::uintptr_t>(before) % huge_page);
  if (char* const end = static_cast<char*>(sbrk(0)); end > start) madvise(start, end - start, MADV_HUGEPAGE);
#endif
}

}  // namespace conecut::cli
