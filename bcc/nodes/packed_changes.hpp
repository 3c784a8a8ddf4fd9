#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <memory>
#include <algorithm>

#include "conecut/node.hpp"

namespace conecut::bcc {

/// A list of bound changes that takes one pointer while it is empty, and four bytes for each change of a binary.
class PackedChanges {
 public:
  bool empty() const { return !words_; }

  void push_back(BoundChange change) {
    const bool is_lower = change.side == Side::lower;
    const bool is_usual = change.value == (is_lower ? 1.0 : 0.0);
    append(static_cast<Word>(change.column) << 2 | (is_lower ? lower_bit : 0) | (is_usual ? 0 : value_bit));
    if (is_usual) return;
    const auto bits = std::bit_cast<std::uint64_t>(change.value);
    append(static_cast<Word>(bits));
    append(static_cast<Word>(bits >> 32));
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (Word k = 1; k < size();) {
      const Word word = words_[k++];
      const bool is_lower = (word & lower_bit) != 0;
      BoundChange change{static_cast<int>(word >> 2), is_lower ? Side::lower : Side::upper, is_lower ? 1.0 : 0.0};
      if ((word & value_bit) != 0) {
        change.value = std::bit_cast<double>(words_[k] | std::uint64_t{words_[k + 1]} << 32);
        k += 2;
      }
      visit(change);
    }
  }

 private:
  using Word = std::uint32_t;
  static constexpr Word lower_bit = 1, value_bit = 2;

  Word size() const { return words_ ? words_[0] : 0; }

  /// The room is two words short of a power of two, which fills the allocator's blocks.
  void append(Word word) {
    const Word used = std::max(size(), Word{1});
    if (!words_ || (used > 2 && std::has_single_bit(used + 2))) {
      auto larger = std::make_unique<Word[]>(words_ ? 2 * used + 2 : 6);  // NOLINT(*-avoid-c-arrays)
      if (words_) std::memcpy(larger.get(), words_.get(), used * sizeof(Word));
      words_ = std::move(larger);
    }
    words_[used] = word;
    words_[0] = used + 1;
  }

  std::unique_ptr<Word[]> words_;  // NOLINT(*-avoid-c-arrays): the first is the count in use, itself included
};

}  // namespace conecut::bcc
