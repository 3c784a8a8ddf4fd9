#pragma once

namespace conecut::cli {

/// Makes the allocator keep what is freed, in huge pages where the system has them: on a short solve, page faults
/// otherwise take a quarter of the time. It is the program's to decide, and not the library's, whose host owns the
/// heap.
void keep_heap_warm();

}  // namespace conecut::cli
