#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "io/text/input.hpp"
#include "io/text/words.hpp"

namespace conecut {

/// Walks a text by lines and words, and knows where it is when something is wrong.
/// Words are separated by blanks, tabs or carriage returns; a word that starts with the comment mark ends its line.
/// Each `what` names the expected item for the message, as in "a row index".
class LineReader {
 public:
  /// The text must outlive the reader.
  LineReader(const Text& text, char comment_mark) : text_(text), comment_mark_(comment_mark) {}

  /// Moves to the next line that has a word, and fails if the present one has words left. Returns false at the end.
  bool next_line();
  /// The same, where the file may not end.
  void expect_line(std::string_view what);

  std::string_view word(std::string_view what);
  /// The words of the line but the last, with the blanks between them. Empty if there is only one.
  std::string_view words_but_last();
  /// The words that are left on the line, with any comment after them.
  std::string_view rest_of_line() const { return trimmed(rest_of_line_); }
  /// Drops what is left of the line beyond that length.
  void cut_line(std::size_t length) { rest_of_line_ = rest_of_line_.substr(0, length); }
  long long integer(std::string_view what);
  /// In [0, limit].
  int count(std::string_view what, int limit);
  /// A count of lines that follow, which the rest of the file must be long enough to hold.
  int line_count(std::string_view what, int words_per_line);
  /// In [0, size).
  int index(std::string_view what, int size);
  double finite_number(std::string_view what);

  int line() const { return line_; }

  [[noreturn]] void fail(const std::string& cause) const { fail_at(line_, cause); }
  [[noreturn]] void fail_at(int line, const std::string& cause) const;

 private:
  int lines_left();
  void skip_to_word();

  const Text& text_;
  char comment_mark_;
  std::string_view rest_of_line_;  // starts at a word, or is empty
  std::size_t next_line_start_ = 0;
  int line_ = 0;
  int line_total_ = 0;  // counted when first needed
};

}  // namespace conecut
