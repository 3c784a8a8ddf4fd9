#include "relaxations/cardinality/envelope.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace conecut::bcc::cardinality {
namespace {

constexpr double relative_rounding = 1e-15;
constexpr double least_divisor_share = 0.5;  // of the norm
constexpr double least_square = 1e-24;       // overstating q keeps the tangent valid at the apex

}  // namespace

Envelope::Envelope(const DenseCone& cone, Gram& gram)
    : cone_(cone), gram_(gram), size_(static_cast<int>(cone.head.size())), slope_(size_), pooled_(size_) {}

void Envelope::pool_small_items(const Vector& x, std::span<const int> support, const Box& box) {
  const Vector& roots = gram_.roots();
  sizes_.clear();
  double sum = 0.0;
  for (const int i : support) {
    const double size = box.undecided[i] * roots[i] * x[i];
    if (size > 0.0) sizes_.push_back({i, size});
    sum += size;
  }
  pool_slots_ = std::max(box.slots, 1);
  level_ = 0.0;
  if (std::ssize(sizes_) < pool_slots_) {
    std::ranges::fill(pooled_, 0.0);
    return;
  }

  for (int i = 0; i < size_; ++i) pooled_[i] = box.undecided[i] * roots[i];
  // Each item that leaves the pool lowers its level, so the order of leaving does not matter.
  for (bool changed = true; changed;) {
    changed = false;
    for (auto& [i, size] : sizes_) {
      if (pool_slots_ == 1 || size * pool_slots_ <= sum) continue;
      sum -= std::exchange(size, 0.0);
      pooled_[i] = 0.0;
      --pool_slots_;
      changed = true;
    }
  }
  for (const Entry& entry : sizes_) level_ += entry.value / pool_slots_;
}

double Envelope::evaluate(const Vector& x, std::span<const int> support, const Box& box, Vector& gradient) {
  pool_small_items(x, support, box);
  const int n = size_;
  double* const slope = slope_.data();
  for (int i = 0; i < n; ++i) slope[i] = pooled_[i] * (level_ - pooled_[i] * x[i]);
  gram_.add_product(x, support, slope_);

  double square = 0.0, head = 0.0;
  for (const int i : support) {
    square += slope[i] * x[i];
    head += cone_.head[i] * x[i];
  }
  square_ = std::max(square, least_square);
  const double least_divisor = least_divisor_share * std::sqrt(square_);
  divides_by_head_ = head > least_divisor;
  divisor_ = cone_.is_norm() ? std::max(head, least_divisor) : cone_.scale;
  const double inverse = 1.0 / divisor_;
  rounding_error_ = relative_rounding * std::pow(gram_.gross_norm(x, support), 2) * inverse;
  // For any divisor s, the norm over s is at most (1 + q / s^2) / 2, so the cone implies this tangent.
  const double head_weight = cone_.is_norm() ? 0.5 * (1.0 + square_ * inverse * inverse) : 1.0;
  for (int i = 0; i < n; ++i) gradient[i] = slope[i] * inverse - head_weight * cone_.head[i];
  return (cone_.is_norm() ? 1.0 : 0.5) * square * inverse - head_weight * head;
}

void Envelope::add_hessian(double weight, double caution, std::span<const int> free, Vector& matrix) {
  const int count = static_cast<int>(free.size());
  free_pooled_.resize(count);
  free_slope_.resize(count);
  free_pull_.resize(count);
  for (int a = 0; a < count; ++a) {
    const int i = free[a];
    free_pooled_[a] = pooled_[i];
    // The gradient of the divisor's logarithm.
    free_pull_[a] = !cone_.is_norm() ? 0.0 : divides_by_head_ ? cone_.head[i] / divisor_ : slope_[i] / square_;
    free_slope_[a] = slope_[i] - 0.5 * square_ * free_pull_[a];
  }
  const double factor = weight / divisor_;
  const double removed = gram_.is_conditioned() ? 1.0 - caution : 1.0;
  gram_.add_block(factor, free, matrix.data());
  for (int a = 0; a < count; ++a) {
    double* const target = &matrix[static_cast<std::size_t>(a) * count];
    const double pooled = free_pooled_[a] / pool_slots_, slope = free_slope_[a], pull = free_pull_[a];
    for (int b = 0; b <= a; ++b) {
      target[b] += factor * (pooled * free_pooled_[b] - slope * free_pull_[b] - pull * free_slope_[b]);
    }
    target[a] -= removed * factor * free_pooled_[a] * free_pooled_[a];
  }
}

}  // namespace conecut::bcc::cardinality
