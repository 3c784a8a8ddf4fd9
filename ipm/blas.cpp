#include "ipm/blas.hpp"

#include <cblas.h>

// Weak, since they exist only where CHOLMOD was built with OpenMP.
extern "C" [[gnu::weak]] int omp_get_max_active_levels();
extern "C" [[gnu::weak]] void omp_set_max_active_levels(int levels);

namespace conecut::ipm {

void form_gram(DenseView a, double* gram, int stride) {
  cblas_dsyrk(CblasColMajor, CblasLower, CblasTrans, a.columns, a.rows, 1.0, a.values, std::max(a.stride, 1), 0.0, gram,
              stride);
}

void multiply(DenseView a, In x, Out y) {
  cblas_dgemv(CblasColMajor, CblasNoTrans, a.rows, a.columns, 1.0, a.values, std::max(a.stride, 1), x.data(), 1, 0.0,
              y.data(), 1);
}

void add_transposed(DenseView a, In y, Out x) {
  cblas_dgemv(CblasColMajor, CblasTrans, a.rows, a.columns, 1.0, a.values, std::max(a.stride, 1), y.data(), 1, 1.0,
              x.data(), 1);
}

SerialLinearAlgebra::SerialLinearAlgebra()
    : blas_threads_(openblas_get_num_threads()),
      openmp_levels_(omp_get_max_active_levels != nullptr ? omp_get_max_active_levels() : 0) {
  if (blas_threads_ > 1) openblas_set_num_threads(1);
  if (openmp_levels_ > 0) omp_set_max_active_levels(0);
}

SerialLinearAlgebra::~SerialLinearAlgebra() {
  if (blas_threads_ > 1) openblas_set_num_threads(blas_threads_);
  if (openmp_levels_ > 0) omp_set_max_active_levels(openmp_levels_);
}

}  // namespace conecut::ipm
