#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace conecut::lp {

/// A set of small integers. It lists its members in order at 64 places a step, which is what sparse triangular solves
/// need, at less cost than a depth-first search.
class Bitset {
 public:
  using Word = std::uint64_t;

  static Word bit(int index) { return Word{1} << (index & 63); }

  /// Makes room for the indices below `size`.
  void grow(int size) {
    if (size > 64 * num_words()) words_.resize((size + 63) / 64);
  }
  int num_words() const { return static_cast<int>(words_.size()); }
  Word word(int index) const { return words_[index]; }

  bool contains(int index) const { return (words_[index >> 6] & bit(index)) != 0; }
  bool empty() const {
    return std::ranges::all_of(words_, [](Word word) { return word == 0; });
  }
  void insert(int index) { words_[index >> 6] |= bit(index); }
  void erase(int index) { words_[index >> 6] &= ~bit(index); }
  void assign(int index, bool member) {
    Word& word = words_[index >> 6];
    word = (word & ~bit(index)) | (static_cast<Word>(member) << (index & 63));
  }
  void clear() { std::ranges::fill(words_, 0); }

  void insert_range(int begin, int end) {
    for (; begin < end; begin = (begin | 63) + 1) {
      const int count = std::min(end - begin, 64 - (begin & 63));
      words_[begin >> 6] |= (~Word{0} >> (64 - count)) << (begin & 63);
    }
  }

  template <class Visit>
  void for_each(Visit visit) const {
    for (int w = 0, end = num_words(); w < end; ++w) visit_word(w, words_[w], visit);
  }
  /// Visits the members and removes them.
  template <class Visit>
  void drain(Visit visit) {
    for (int w = 0, end = num_words(); w < end; ++w) {
      const Word word = words_[w];
      words_[w] = 0;
      visit_word(w, word, visit);
    }
  }

 private:
  template <class Visit>
  static void visit_word(int index, Word word, Visit& visit) {
    for (; word != 0; word &= word - 1) visit(64 * index + std::countr_zero(word));
  }

  std::vector<Word> words_;
};

}  // namespace conecut::lp
