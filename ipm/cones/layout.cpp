#include "ipm/cones/layout.hpp"

namespace conecut::ipm {

void ConeLayout::assign(int orthant, std::span<const int> sizes) {
  orthant_ = orthant;
  const int cones = static_cast<int>(sizes.size());
  rows_ = orthant + cones;
  tails_.clear();
  batches_.clear();
  matrices_.clear();
  matrix_degree_ = 0;
  for (int first = 0, end = 0; first < cones;) {
    while (end < cones && sizes[end] == sizes[first]) ++end;
    const int tail_size = sizes[first] - 1;
    // The longer of the two loops, over cones or over entries, goes innermost.
    const int count = end - first >= tail_size ? end - first : 1;
    batches_.push_back({first, count, rows_, tail_size});
    for (int k = 0; k < count; ++k) tails_.push_back({rows_ + k, count, tail_size});
    rows_ += count * tail_size;
    first += count;
  }
}

void ConeLayout::add_matrix(int order) {
  matrices_.push_back({rows_, order});
  rows_ += matrices_.back().size();
  matrix_degree_ += order;
}

void ConeLayout::tail_products(In a, In b, Out per_cone) const {
  vectorized([=, this] {
    for (const auto [first_cone, count, start, tail_size] : batches_) {
      const double* u = a.data() + start;
      const double* v = b.data() + start;
      double* out = per_cone.data() + first_cone;
      if (count == 1) {
        *out = lanes::sum(tail_size, [=](int i) { return u[i] * v[i]; });
        continue;
      }
      lanes::for_each(count, [=](int k) { out[k] = u[k] * v[k]; });
      for (int entry = 1; entry < tail_size; ++entry) {
        u += count;
        v += count;
        lanes::for_each(count, [=](int k) { out[k] += u[k] * v[k]; });
      }
    }
  });
}

void ConeLayout::combine_tails(In alpha, In a, In beta, In b, Out out) const {
  vectorized([=, this] {
    for (const auto [first_cone, count, start, tail_size] : batches_) {
      const double* p = alpha.data() + first_cone;
      const double* q = beta.data() + first_cone;
      const double* u = a.data() + start;
      const double* v = b.data() + start;
      double* y = out.data() + start;
      if (count == 1) {
        lanes::for_each(tail_size, [=, p0 = *p, q0 = *q](int i) { y[i] = p0 * u[i] + q0 * v[i]; });
        continue;
      }
      for (int entry = 0; entry < tail_size; ++entry, u += count, v += count, y += count) {
        lanes::for_each(count, [=](int k) { y[k] = p[k] * u[k] + q[k] * v[k]; });
      }
    }
  });
}

}  // namespace conecut::ipm
