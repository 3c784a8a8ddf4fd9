// Each entry gets its updates one by one and in order, so the result is that of the sparse elimination to the last bit.

#include "model/lowering/dense_elimination.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace conecut::lowering {
namespace {

constexpr int rows_of_block = 16, columns_of_block = 192;

template <std::size_t Count>
void add_rows(double* __restrict target, std::array<const double*, Count> sources, std::array<double, Count> factors,
              int first, int end) {
  for (int j = first; j < end; ++j) {
    double sum = target[j];
    for (std::size_t k = 0; k < Count; ++k) sum += factors[k] * sources[k][j];
    target[j] = sum;
  }
}

}  // namespace

DenseElimination::DenseElimination(int size, LimitCheck& check) : size_(size), check_(check), steps_seen_(size) {
  check.assign(values_, static_cast<std::size_t>(size) * size);
}

std::span<const double> DenseElimination::current_row(int i) {
  int end = i + 1;
  if (steps_seen_[i] == 0) {
    while (end < std::min(i + rows_of_block, size_) && steps_seen_[end] == 0) ++end;
  }
  catch_up(i, end);
  return {row(i), static_cast<std::size_t>(size_)};
}

void DenseElimination::eliminate(int i, double pivot) {
  steps_.push_back({i, pivot});
  steps_seen_[i] = -1;
  while (first_left_ < size_ && has_gone(first_left_)) ++first_left_;
}

void DenseElimination::catch_up(int first, int end) {
  const std::span<const Step> missed = std::span(steps_).subspan(steps_seen_[first]);
  pivots_.clear();
  std::ranges::copy_if(missed, std::back_inserter(pivots_), [](const Step& step) { return step.pivot != 0.0; });
  std::vector<double> factors;
  for (const Step& step : pivots_) {
    for (int i = first; i < end; ++i) factors.push_back(-row(step.row)[i] / step.pivot);
  }
  const int rows = end - first, count = static_cast<int>(pivots_.size());
  for (int from = first_left_; from < size_; from += columns_of_block) {
    const int to = std::min(from + columns_of_block, size_);
    const auto source = [this](int k) { return row(pivots_[k].row); };
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      for (int i = 0, at = k * rows; i < rows; ++i, ++at) {
        add_rows<4>(row(first + i), {source(k), source(k + 1), source(k + 2), source(k + 3)},
                    {factors[at], factors[at + rows], factors[at + 2 * rows], factors[at + 3 * rows]}, from, to);
      }
    }
    for (; k < count; ++k) {
      for (int i = 0; i < rows; ++i) add_rows<1>(row(first + i), {source(k)}, {factors[k * rows + i]}, from, to);
    }
    check_.spend(0.25 * rows * count * columns_of_block);
  }
  for (int i = first; i < end; ++i) {
    for (const Step& step : missed) row(i)[step.row] = 0.0;
    steps_seen_[i] = static_cast<int>(steps_.size());
  }
}

}  // namespace conecut::lowering
