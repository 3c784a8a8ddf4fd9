#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <memory>

#include "conecut/node.hpp"

namespace conecut::bcc {

/// A list of bound changes that takes one pointer while it is empty, and about two bytes for each change of a binary.
class PackedChanges {
 public:
  bool empty() const { return !bytes_; }

  void push_back(BoundChange change) {
    const bool is_lower = change.side == Side::lower;
    const bool is_usual = change.value == (is_lower ? 1.0 : 0.0);
    auto code =
        static_cast<std::uint64_t>(change.column) << 2 | (is_lower ? lower_bit : 0) | (is_usual ? 0 : value_bit);
    for (; code >= more_bit; code >>= 7) append(static_cast<std::uint8_t>(code | more_bit));
    append(static_cast<std::uint8_t>(code));
    if (is_usual) return;
    const auto bits = std::bit_cast<std::uint64_t>(change.value);
    for (int shift = 0; shift < 64; shift += 8) append(static_cast<std::uint8_t>(bits >> shift));
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (Size k = sizeof(Size), end = size(); k < end;) {
      std::uint64_t code = 0, byte = more_bit;
      for (int shift = 0; byte >= more_bit; shift += 7) {
        byte = bytes_[k++];
        code |= byte % more_bit << shift;
      }
      const bool is_lower = (code & lower_bit) != 0;
      BoundChange change{static_cast<int>(code >> 2), is_lower ? Side::lower : Side::upper, is_lower ? 1.0 : 0.0};
      if ((code & value_bit) != 0) {
        std::uint64_t bits = 0;
        for (int shift = 0; shift < 64; shift += 8) bits |= std::uint64_t{bytes_[k++]} << shift;
        change.value = std::bit_cast<double>(bits);
      }
      visit(change);
    }
  }

 private:
  using Size = std::uint32_t;
  static constexpr std::uint64_t lower_bit = 1, value_bit = 2, more_bit = 128;

  Size size() const {
    Size used = sizeof(Size);
    if (bytes_) std::memcpy(&used, bytes_.get(), sizeof(Size));
    return used;
  }

  /// Eight bytes short of a multiple of 16, which fills the allocator's blocks. A long list doubles.
  static Size room_for(Size used) {
    return (used < 248 ? std::max(used + 23, Size{32}) / 16 * 16 : std::bit_ceil(used + 8)) - 8;
  }

  void append(std::uint8_t byte) {
    Size used = size();
    if (!bytes_ || room_for(used) == used) {
      auto larger = std::make_unique<std::uint8_t[]>(room_for(used + 1));  // NOLINT(*-avoid-c-arrays)
      if (bytes_) std::memcpy(larger.get(), bytes_.get(), used);
      bytes_ = std::move(larger);
    }
    bytes_[used++] = byte;
    std::memcpy(bytes_.get(), &used, sizeof(Size));
  }

  std::unique_ptr<std::uint8_t[]> bytes_;  // NOLINT(*-avoid-c-arrays): they begin with the count of those in use
};

}  // namespace conecut::bcc
