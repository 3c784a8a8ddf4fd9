#include "relaxations/cardinality/gram.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "relaxations/cardinality/small_cholesky.hpp"

namespace conecut::bcc::cardinality {
namespace {

constexpr double least_pivot_share = 1e-6;  // of a diagonal entry; below it, rounding would spoil the complement
constexpr int most_conditioned_slots = 5;
constexpr double split_share = 0.8;  // of a conditional diagonal; the rest keeps the Hessian definite
constexpr double most_complement_work = 4e6;
constexpr std::size_t most_remembered_roots = 1 << 22;

/// Adds a weighted sum of vectors, four at a time.
void add_combination(std::span<const double* const> sources, const double* weights, double* sum, int count) {
  std::size_t k = 0;
  for (; k + 4 <= sources.size(); k += 4) {
    const double *a = sources[k], *b = sources[k + 1], *c = sources[k + 2], *d = sources[k + 3];
    const double wa = weights[k], wb = weights[k + 1], wc = weights[k + 2], wd = weights[k + 3];
#pragma omp simd
    for (int i = 0; i < count; ++i) sum[i] += (wa * a[i] + wb * b[i]) + (wc * c[i] + wd * d[i]);
  }
  for (; k < sources.size(); ++k) {
    const double* const source = sources[k];
    const double weight = weights[k];
#pragma omp simd
    for (int i = 0; i < count; ++i) sum[i] += weight * source[i];
  }
}

}  // namespace

Gram::Gram(const Vector& matrix, std::span<const Item> items)
    : matrix_(matrix),
      order_(static_cast<int>(items.size())),
      norms_(order_),
      signs_(order_),
      global_roots_(order_),
      worth_(order_) {
  for (int i = 0; i < order_; ++i) {
    norms_[i] = std::sqrt(row(i)[i]);
    signs_[i] = static_cast<double>(items[i].range.upper > 0.0) - static_cast<double>(items[i].range.lower < 0.0);
  }
}

double Gram::gross_norm(const Vector& x, std::span<const int> support) const {
  double sum = 0.0;
  for (const int i : support) sum += norms_[i] * std::abs(x[i]);
  return sum;
}

void Gram::split_off(const Vector& diagonal, const Vector& worth) {
  for (int i = 0; i < order_; ++i) {
    global_roots_[i] = std::sqrt(diagonal[i]);
    worth_[i] = norms_[i] > 0.0 ? worth[i] / norms_[i] : 0.0;
  }
  most_slots_ = most_conditioned_slots;
}

void Gram::adapt_to(const Box& box) {
  if (box.slots > most_slots_ ||
      (box.slots > 1 && 0.5 * order_ * order_ * std::ssize(box.kept) > most_complement_work)) {
    is_conditioned_ = false;
    return;
  }
  if (is_conditioned_ && box.kept == kept_) return;
  kept_ = box.kept;
  is_conditioned_ = factor_kept_items();
  if (!is_conditioned_) return;
  if (box.slots <= 1) {
    last_slot_roots_ = conditional_roots(box.slots);
    local_roots_ = &last_slot_roots_;
    return;
  }
  if (roots_by_kept_.size() * order_ > most_remembered_roots) roots_by_kept_.clear();
  const auto [place, is_new] = roots_by_kept_.try_emplace(kept_);
  if (is_new) place->second = conditional_roots(box.slots);
  local_roots_ = &place->second;
  is_conditioned_ = !local_roots_->empty();
}

/// The rows of a Cholesky factor of Q that belong to the kept items. Returns false if those are nearly dependent.
bool Gram::factor_kept_items() {
  factor_.resize(kept_.size() * order_);
  rank_ = 0;
  for (const int item : kept_) {
    if (row(item)[item] == 0.0) continue;
    double* const next = factor_row(rank_);
    std::copy_n(row(item), order_, next);
    subtract_factor(item, rank_, next, order_);
    if (next[item] < least_pivot_share * row(item)[item]) return false;
    const double scale = 1.0 / std::sqrt(next[item]);
    for (int i = 0; i < order_; ++i) next[i] *= scale;
    ++rank_;
  }
  return true;
}

/// Subtracts the first `count` entries of an item's row of G'G.
void Gram::subtract_factor(int item, int rows, double* target, int count) {
  sources_.resize(rows);
  weights_.resize(rows);
  for (int k = 0; k < rows; ++k) {
    sources_[k] = factor_row(k);
    weights_[k] = -sources_[k][item];
  }
  add_combination(sources_, weights_.data(), target, count);
  work_ += 20 + count * (rows + 2) / 4;
}

/// Empty when the diagonal would be negative somewhere, or too small to make up for the loss of the rest of S.
Vector Gram::conditional_roots(int slots) {
  Vector roots(order_);
  for (int i = 0; i < order_; ++i) roots[i] = row(i)[i];
  for (int k = 0; k < rank_; ++k) {
    const double* const terms = factor_row(k);
    for (int i = 0; i < order_; ++i) roots[i] -= terms[i] * terms[i];
  }
  for (double& root : roots) root = std::sqrt(std::max(root, 0.0));
  for (const int item : kept_) roots[item] = 0.0;
  if (slots <= 1) {
    for (double& root : roots) root *= std::sqrt(split_share);
    return roots;
  }

  Vector inverses(order_), line(order_);
  for (int i = 0; i < order_; ++i) {
    const bool is_kept = std::ranges::binary_search(kept_, i);
    if (!is_kept && roots[i] * roots[i] < least_pivot_share * row(i)[i]) return {};
    inverses[i] = roots[i] > 0.0 ? 1.0 / roots[i] : 0.0;
  }
  // For each item, its most negative correlations, the mildest first.
  const int partners = slots - 1;
  Vector worst(static_cast<std::size_t>(order_) * partners), mildest(order_);
  const auto note = [&](int item, double correlation) {
    double* const list = &worst[static_cast<std::size_t>(item) * partners];
    int place = 0;
    for (; place + 1 < partners && list[place + 1] > correlation; ++place) list[place] = list[place + 1];
    list[place] = correlation;
    mildest[item] = list[0];
  };
  for (int j = 1; j < order_; ++j) {
    std::copy_n(row(j), j, line.begin());
    subtract_factor(j, rank_, line.data(), j);
    for (int i = 0; i < j; ++i) {
      const double sign = signs_[i] * signs_[j];
      const double correlation = (sign != 0.0 ? sign * line[i] : -std::abs(line[i])) * inverses[i] * inverses[j];
      if (correlation < mildest[i]) note(i, correlation);
      if (correlation < mildest[j]) note(j, correlation);
    }
  }
  work_ += order_ * (order_ + 100 * partners);
  for (int i = 0; i < order_; ++i) {
    const double* const list = &worst[static_cast<std::size_t>(i) * partners];
    const double share = std::accumulate(list, list + partners, 1.0);
    if (share < 0.0) return {};
    roots[i] *= std::sqrt(split_share * share);
  }
  double local = 0.0, global = 0.0;
  for (int i = 0; i < order_; ++i) {
    local += worth_[i] * roots[i];
    global += roots[i] > 0.0 ? worth_[i] * global_roots_[i] : 0.0;
  }
  return local > global ? roots : Vector();
}

void Gram::add_product(const Vector& x, std::span<const int> support, Vector& sum) {
  sources_.clear();
  weights_.clear();
  for (int k = 0; is_conditioned_ && k < rank_; ++k) {
    sources_.push_back(factor_row(k));
    weights_.push_back(dense_dot(factor_row(k), x.data(), order_));
  }
  for (const int item : support) {
    if (is_conditioned_) {
      sum[item] += roots()[item] * roots()[item] * x[item] / split_share;
    } else {
      sources_.push_back(row(item));
      weights_.push_back(x[item]);
    }
  }
  add_combination(sources_, weights_.data(), sum.data(), order_);
  work_ += order_ * std::ssize(sources_) / (is_conditioned_ ? 2 : 4);
}

void Gram::add_block(double weight, std::span<const int> items, std::span<const double> signs, double* block) {
  const int count = static_cast<int>(items.size());
  work_ += count * count * (is_conditioned_ ? 2 + rank_ / 4 : 2) / 2;
  if (!is_conditioned_) {
    for (int a = 0; a < count; ++a, block += count) {
      const double* const terms = row(items[a]);
      for (int b = 0; b <= a; ++b) block[b] += weight * signs[a] * signs[b] * terms[items[b]];
    }
    return;
  }
  gathered_.resize(static_cast<std::size_t>(rank_) * count + 1);
  sources_.resize(rank_);
  weights_.resize(rank_);
  for (int k = 0; k < rank_; ++k) {
    double* const target = &gathered_[static_cast<std::size_t>(k) * count];
    for (int a = 0; a < count; ++a) target[a] = signs[a] * factor_row(k)[items[a]];
    sources_[k] = target;
  }
  for (int a = 0; a < count; ++a, block += count) {
    for (int k = 0; k < rank_; ++k) weights_[k] = weight * sources_[k][a];
    add_combination(sources_, weights_.data(), block, a + 1);
    block[a] += weight * roots()[items[a]] * roots()[items[a]] / split_share;
  }
}

}  // namespace conecut::bcc::cardinality
