#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "io/text/input.hpp"

namespace conecut {

/// Walks an MPS text by cards: its lines, without the comments, split into their non-empty fields.
class MpsCards {
 public:
  enum class Layout {
    free,            ///< blanks separate the fields
    fixed,           ///< the fields start at columns 2, 5, 15, 25, 40 and 50, and names may hold blanks
    fixed_by_bytes,  ///< the same, from a program that counts bytes of UTF-8 for columns
  };

  /// The text must outlive the cards.
  MpsCards(const Text& text, Layout layout) : text_(text), layout_(layout) {}

  /// Returns false at the end.
  bool next();

  bool is_indented() const { return indented_; }
  int size() const { return size_; }
  /// Empty beyond the last field.
  std::string_view operator[](int field) const { return field < size_ ? fields_[field] : std::string_view(); }
  int line() const { return line_; }

  /// Drops the given field and those after it if it starts with a dollar sign.
  void drop_comment_at(int field);
  /// `form` describes a good card, for the message.
  void require_size(int least, int most, std::string_view form) const;
  /// May be infinite.
  double number(int field) const;
  double finite_number(int field) const;

  [[noreturn]] void fail(const std::string& cause) const;

 private:
  static constexpr int max_fields = 8;  // more than any card has

  void split_at_blanks(std::string_view card);
  void split_at_columns(std::string_view card);
  void split_header(std::string_view card);

  const Text& text_;
  Layout layout_;
  std::size_t next_line_start_ = 0;
  int line_ = 0;
  bool indented_ = false;
  int size_ = 0;
  std::array<std::string_view, max_fields> fields_;
};

}  // namespace conecut
