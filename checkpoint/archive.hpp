#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "conecut/problem.hpp"

namespace conecut::checkpoint {

/// Moves values to or from bytes, so that one function describes a record for both ways. Numbers are little-endian,
/// and a list is its length and then its items. Reading throws ModelError for what cannot be.
class Archive {
 public:
  /// For writing, which leaves the values as they are.
  Archive() = default;
  explicit Archive(std::string_view bytes) : reads_(true), unread_(bytes) {}

  bool reads() const { return reads_; }
  std::string& written() { return written_; }
  bool is_at_end() const { return unread_.empty(); }

  template <class... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }

  template <class Item, class TransferItem>
  void list(std::vector<Item>& items, TransferItem transfer_item) {
    const std::uint64_t count = length(items.size());
    // The list grows with the bytes that are there, whatever its length claims.
    for (std::uint64_t k = 0; k < count; ++k) transfer_item(reads_ ? items.emplace_back() : items[k]);
  }
  /// Writes `count`, or reads and returns one.
  std::uint64_t length(std::uint64_t count) { return word(count, sizeof count); }

 private:
  std::uint64_t word(std::uint64_t value, std::size_t bytes);

  template <class Value>
  requires std::is_integral_v<Value> || std::is_enum_v<Value>
  void transfer(Value& value) {
    const std::uint64_t bits = word(static_cast<std::uint64_t>(value), sizeof value);
    if (reads_) value = static_cast<Value>(bits);
  }
  void transfer(double& value);
  void transfer(std::vector<bool>& flags);
  void transfer(Entry& entry) { (*this)(entry.index, entry.value); }
  void transfer(SparseRows& rows);
  void transfer(Problem& problem);
  template <class Item>
  void transfer(std::vector<Item>& items) {
    list(items, [this](Item& item) { transfer(item); });
  }

  bool reads_ = false;
  std::string_view unread_;
  std::string written_;
};

/// Throws a ModelError with the cause unless the condition holds.
void require(bool condition, const char* cause);

}  // namespace conecut::checkpoint
