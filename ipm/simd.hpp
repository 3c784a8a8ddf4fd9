#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <vector>

namespace conecut::ipm {

using Vector = std::vector<double>;
using In = std::span<const double>;
using Out = std::span<double>;

#if defined(__x86_64__) && defined(__GNUC__)
namespace detail {

template <class Kernel>
[[gnu::target("avx2,fma"), gnu::flatten]] auto run_avx2(Kernel kernel) {
  return kernel();
}

template <class Kernel>
[[gnu::target("avx512f,avx512vl,avx2,fma"), gnu::flatten]] auto run_avx512(Kernel kernel) {
  return kernel();
}

}  // namespace detail

/// Runs `kernel`, and all that it calls inline, compiled for the widest vectors of this processor.
template <class Kernel>
auto vectorized(Kernel kernel) {
  if (__builtin_cpu_supports("avx512vl")) return detail::run_avx512(kernel);
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return detail::run_avx2(kernel);
  return kernel();
}
#else
template <class Kernel>
auto vectorized(Kernel kernel) {
  return kernel();
}
#endif

// The loops below take steps that do not depend on each other. Their bodies should capture by value.
// Those in `lanes` are for use inside a kernel; the others choose the instruction set themselves.
namespace lanes {

template <class Body>
void for_each(int count, Body body) {
#pragma omp simd
  for (int i = 0; i < count; ++i) body(i);
}

template <class Term, class Combine>
double reduce(int count, Term term, Combine combine) {
  constexpr int width = 8;
  double total = 0.0;
  int i = 0;
  if (count >= width) {
    std::array<double, width> partial{};
    for (; i + width <= count; i += width) {
#pragma omp simd
      for (int lane = 0; lane < width; ++lane) partial[lane] = combine(partial[lane], term(i + lane));
    }
    for (int lane = 0; lane < width / 2; ++lane) partial[lane] = combine(partial[lane], partial[lane + width / 2]);
    total = combine(combine(partial[0], partial[2]), combine(partial[1], partial[3]));
  }
  for (; i < count; ++i) total = combine(total, term(i));
  return total;
}

template <class Term>
double sum(int count, Term term) {
  return reduce(count, term, [](double a, double b) { return a + b; });
}

/// The largest term, or 0.
template <class Term>
double max(int count, Term term) {
  return reduce(count, term, [](double a, double b) { return a > b ? a : b; });
}

}  // namespace lanes

template <class Body>
void for_each(std::size_t count, Body body) {
  vectorized([=] { lanes::for_each(static_cast<int>(count), body); });
}

template <class Term>
double sum_of(std::size_t count, Term term) {
  return vectorized([=] { return lanes::sum(static_cast<int>(count), term); });
}

template <class Term>
double max_of(std::size_t count, Term term) {
  return vectorized([=] { return lanes::max(static_cast<int>(count), term); });
}

inline double inner(In a, In b) {
  return sum_of(a.size(), [=](int i) { return a[i] * b[i]; });
}

inline double largest_magnitude(In a) {
  return max_of(a.size(), [=](int i) { return std::abs(a[i]); });
}

/// y += factor x
inline void add_multiple(Out y, double factor, In x) {
  for_each(y.size(), [=](int i) { y[i] += factor * x[i]; });
}

/// y = factor x
inline void set_multiple(Out y, double factor, In x) {
  for_each(y.size(), [=](int i) { y[i] = factor * x[i]; });
}

/// y = a u + b v
inline void set_combination(Out y, double a, In u, double b, In v) {
  for_each(y.size(), [=](int i) { y[i] = a * u[i] + b * v[i]; });
}

}  // namespace conecut::ipm
