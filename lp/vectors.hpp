#pragma once

#include <cmath>
#include <span>
#include <utility>
#include <vector>

#include "conecut/problem.hpp"
#include "lp/bitset.hpp"

namespace conecut::lp {

/// Smaller results of a solve or a product are rounding noise, and would only spoil sparsity.
inline constexpr double drop_tolerance = 1e-14;

/// The entries of two vectors at one index. Solving for both at once costs little more than solving for one.
struct alignas(16) Pair {
  double first = 0.0;
  double second = 0.0;

  Pair& operator+=(Pair other) { return *this = {first + other.first, second + other.second}; }
  Pair& operator-=(Pair other) { return *this = {first - other.first, second - other.second}; }
  friend Pair operator*(double factor, Pair pair) { return {factor * pair.first, factor * pair.second}; }
};

inline bool is_significant(double value) { return std::abs(value) > drop_tolerance; }
inline bool is_significant(Pair pair) { return std::abs(pair.first) + std::abs(pair.second) > drop_tolerance; }

struct PairEntry {
  int index = 0;
  double first = 0.0;
  double second = 0.0;
};

/// A dense vector that knows where it may be nonzero.
template <class Value>
struct Scattered {
  std::vector<Value> values;
  Bitset pattern;

  void grow(int size) {
    if (std::cmp_greater(size, values.size())) values.resize(size);
    pattern.grow(size);
  }
  void add(int index, Value value) {
    values[index] += value;
    pattern.insert(index);
  }
  void add(std::span<const Entry> entries, Value factor) {
    for (const auto& [index, value] : entries) add(index, value * factor);
  }
  /// Leaves the pattern alone, for a caller that visits every index afterwards.
  void add_unmarked(std::span<const Entry> entries, Value factor) {
    for (const auto& [index, value] : entries) values[index] += value * factor;
  }
  /// Visits the entries in order, and leaves the vector zero.
  template <class Visit>
  void drain(Visit visit) {
    pattern.drain([&](int index) { visit(index, std::exchange(values[index], Value{})); });
  }
};

/// A list whose room is set beforehand, so that it can filter without a branch.
template <class Item>
class Packed {
 public:
  /// Empties the list, and makes room for `room` items.
  void reset(int room) {
    if (std::cmp_greater_equal(room, items_.size())) items_.resize(room + room / 4 + 1);
    end_ = items_.data();
  }
  void push(const Item& item) { *end_++ = item; }
  void push_if(bool wanted, const Item& item) {
    *end_ = item;
    end_ += wanted;
  }

  int size() const { return static_cast<int>(end_ - items_.data()); }
  bool empty() const { return size() == 0; }
  Item* begin() { return items_.data(); }
  Item* end() { return end_; }
  const Item* begin() const { return items_.data(); }
  const Item* end() const { return end_; }

  Packed() = default;
  Packed(Packed&&) noexcept = default;
  Packed& operator=(Packed&&) noexcept = default;

 private:
  std::vector<Item> items_;
  Item* end_ = nullptr;
};

/// Sparse vectors, one after another.
struct Lists {
  std::vector<int> start{0};
  std::vector<Entry> entries;

  int size() const { return static_cast<int>(start.size()) - 1; }
  int nonzeros() const { return start.back(); }
  std::span<const Entry> operator[](int list) const {
    return {entries.data() + start[list], entries.data() + start[list + 1]};
  }
  void push(int index, double value) {
    Entry& entry = entries.emplace_back();
    entry.index = index;
    entry.value = value;
  }
  void finish() { start.push_back(static_cast<int>(entries.size())); }
  void append(std::span<const Entry> list) {
    entries.insert(entries.end(), list.begin(), list.end());
    finish();
  }
  void truncate(int lists) {
    start.resize(lists + 1);
    entries.resize(start.back());
  }
  /// Takes ascending indices.
  void remove(std::span<const int> lists);
  void assign_transposed(const Lists& other, int lists);
};

/// Removes the items at `offset` plus each of the ascending indices.
template <class Item>
void remove_at(std::vector<Item>& items, std::span<const int> indices, int offset = 0) {
  auto kept = items.begin() + offset + indices.front();
  for (std::size_t k = 0; k < indices.size(); ++k) {
    const auto end = k + 1 < indices.size() ? items.begin() + offset + indices[k + 1] : items.end();
    kept = std::copy(items.begin() + offset + indices[k] + 1, end, kept);
  }
  items.erase(kept, items.end());
}

/// The scalar product. Two sums hide the latency of the additions.
template <class Value>
Value gather(std::span<const Entry> entries, const std::vector<Value>& x) {
  Value even{};
  Value odd{};
  std::size_t k = 0;
  for (; k + 1 < entries.size(); k += 2) {
    even += entries[k].value * x[entries[k].index];
    odd += entries[k + 1].value * x[entries[k + 1].index];
  }
  if (k < entries.size()) even += entries[k].value * x[entries[k].index];
  return even += odd;
}

/// target -= factor * source, with the widest instructions that the processor has.
void subtract_multiple(double* target, const double* source, int size, double factor);
void subtract_multiple(Pair* target, const double* source, int size, Pair factor);
/// matrix += a b' + c d', on `size` rows that lie `stride` apart. The last two may be null.
void add_outer_products(double* matrix, int stride, int size, const double* a, const double* b, const double* c,
                        const double* d);

}  // namespace conecut::lp
