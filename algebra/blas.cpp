#include "algebra/blas.hpp"

#include <cblas.h>

#include <atomic>
#include <mutex>

// Weak, since they exist only where CHOLMOD was built with OpenMP.
extern "C" [[gnu::weak]] int omp_get_max_active_levels();
extern "C" [[gnu::weak]] void omp_set_max_active_levels(int levels);

namespace conecut {
namespace {

/// OpenBLAS has one thread count for the process. It is 1 while anybody holds it, and the last to leave restores it.
class BlasThreadCount {
 public:
  // A holder counts itself before it reads `restoring_`, and release() sets that before it reads the count. So either
  // the holder waits for the lock, or nothing is restored.
  void hold() {
    ++holders_;
    if (!restoring_ && openblas_get_num_threads() == 1) return;
    const std::scoped_lock lock(mutex_);
    const int threads = openblas_get_num_threads();
    if (threads == 1) return;
    saved_ = threads;
    openblas_set_num_threads(1);
  }

  void release() {
    if (--holders_ > 0 || saved_ == 1) return;
    const std::scoped_lock lock(mutex_);
    restoring_ = true;
    if (holders_ == 0 && saved_ > 1) openblas_set_num_threads(saved_.exchange(1));
    restoring_ = false;
  }

 private:
  std::mutex mutex_;
  std::atomic<int> holders_ = 0;
  std::atomic<int> saved_ = 1;
  std::atomic<bool> restoring_ = false;
};

BlasThreadCount& blas_thread_count() {
  static BlasThreadCount count;
  return count;
}

}  // namespace

// A call of BLAS cannot be stopped, so a large product is summed from slices of rows.
void form_gram(DenseView a, double* gram, int stride, LimitCheck& check) {
  constexpr double flops_of_slice = 2e9, thinnest_slice = 32.0;
  const double flops_of_row = 1.0 + static_cast<double>(a.columns) * a.columns;
  const auto slice = static_cast<int>(std::max(thinnest_slice, flops_of_slice / flops_of_row));
  for (int first = 0, rows = 0; first == 0 || first < a.rows; first += std::max(rows, 1)) {
    rows = std::min(slice, a.rows - first);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, a.columns, rows, 1.0, a.values + first, std::max(a.stride, 1),
                first == 0 ? 0.0 : 1.0, gram, stride);
    check.spend(0.05 * flops_of_row * rows);
  }
}

void add_gram(DenseView a, double* gram, int stride, LimitCheck& check) {
  cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, a.columns, a.rows, 1.0, a.values, a.stride, 1.0, gram, stride);
  check.spend(0.05 * a.columns * a.columns * a.rows);
}

void subtract_product(DenseView a, DenseView b, double keep, double* product, int stride) {
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, a.rows, b.rows, a.columns, -1.0, a.values, a.stride, b.values,
              b.stride, keep, product, stride);
}

void multiply(DenseView a, std::span<const double> x, std::span<double> y) {
  cblas_dgemv(CblasColMajor, CblasNoTrans, a.rows, a.columns, 1.0, a.values, std::max(a.stride, 1), x.data(), 1, 0.0,
              y.data(), 1);
}

void add_transposed(DenseView a, std::span<const double> y, std::span<double> x) {
  cblas_dgemv(CblasColMajor, CblasTrans, a.rows, a.columns, 1.0, a.values, std::max(a.stride, 1), y.data(), 1, 1.0,
              x.data(), 1);
}

SerialLinearAlgebra::SerialLinearAlgebra()
    : openmp_levels_(omp_get_max_active_levels != nullptr ? omp_get_max_active_levels() : 0) {
  blas_thread_count().hold();
  if (openmp_levels_ > 0) omp_set_max_active_levels(0);
}

SerialLinearAlgebra::~SerialLinearAlgebra() {
  blas_thread_count().release();
  if (openmp_levels_ > 0) omp_set_max_active_levels(openmp_levels_);
}

}  // namespace conecut
