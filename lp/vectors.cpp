#include "lp/vectors.hpp"

// The loader picks a clone before the thread sanitizer is up. Only GCC announces that one by a macro.
#if defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define CONECUT_WITHOUT_CLONES
#endif
#elif defined(__SANITIZE_THREAD__)
#define CONECUT_WITHOUT_CLONES
#endif

// Neither clone fuses a multiplication with an addition, so every processor takes the same pivots.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(CONECUT_WITHOUT_CLONES)
#define CONECUT_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define CONECUT_WIDE
#endif

namespace conecut::lp {
namespace {

CONECUT_WIDE void subtract_singles(double* target, const double* source, int size, double factor) {
#pragma omp simd
  for (int i = 0; i < size; ++i) target[i] -= factor * source[i];
}

CONECUT_WIDE void subtract_pairs(Pair* __restrict target, const double* source, int size, double first, double second) {
  for (int i = 0; i < size; ++i) {
    target[i].first -= first * source[i];
    target[i].second -= second * source[i];
  }
}

CONECUT_WIDE void add_outer(double* matrix, int stride, int size, const double* a, const double* b, const double* c,
                            const double* d) {
  for (int i = 0; i < size; ++i, matrix += stride) {
    const double first = a[i], second = c != nullptr ? c[i] : 0.0;
    if (first != 0.0 && second != 0.0) {
#pragma omp simd
      for (int j = 0; j < size; ++j) matrix[j] += first * b[j] + second * d[j];
    } else if (first != 0.0 || second != 0.0) {
      const double* const row = first != 0.0 ? b : d;
#pragma omp simd
      for (int j = 0; j < size; ++j) matrix[j] += (first + second) * row[j];
    }
  }
}

}  // namespace

void add_outer_products(double* matrix, int stride, int size, const double* a, const double* b, const double* c,
                        const double* d) {
  add_outer(matrix, stride, size, a, b, c, d);
}

void subtract_multiple(double* target, const double* source, int size, double factor) {
  subtract_singles(target, source, size, factor);
}

void subtract_multiple(Pair* target, const double* source, int size, Pair factor) {
  subtract_pairs(target, source, size, factor.first, factor.second);
}

void Lists::remove(std::span<const int> lists) {
  int kept = lists.front();
  int gap = 0;
  for (std::size_t k = 0; k < lists.size(); ++k) {
    const int first = lists[k] + 1;
    const int last = k + 1 < lists.size() ? lists[k + 1] : size();
    gap = start[first] - start[kept];
    if (gap > 0)
      std::copy(entries.begin() + start[first], entries.begin() + start[last], entries.begin() + start[kept]);
    for (int list = first; list < last; ++list) start[++kept] = start[list + 1] - gap;
  }
  truncate(kept);
}

void Lists::assign_transposed(const Lists& other, int lists) {
  start.assign(lists + 2, 0);
  for (const Entry& entry : other.entries) ++start[entry.index + 2];
  for (int list = 0; list < lists; ++list) start[list + 2] += start[list + 1];
  entries.resize(other.entries.size());
  for (int list = 0; list < other.size(); ++list) {
    for (const auto& [index, value] : other[list]) entries[start[index + 1]++] = {list, value};
  }
  start.pop_back();
}

}  // namespace conecut::lp
