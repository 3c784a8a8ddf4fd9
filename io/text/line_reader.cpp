#include "io/text/line_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "conecut/error.hpp"
#include "io/text/words.hpp"

namespace conecut {

bool LineReader::next_line() {
  if (!rest_of_line_.empty()) fail(fmt::format("expected the end of the line, found {}", in_quotes(word("a word"))));
  const std::string_view content = text_.content;
  while (rest_of_line_.empty() && next_line_start_ < content.size()) {
    const std::size_t end = std::min(content.find('\n', next_line_start_), content.size());
    rest_of_line_ = content.substr(next_line_start_, end - next_line_start_);
    next_line_start_ = std::min(end + 1, content.size());
    ++line_;
    skip_to_word();
  }
  return !rest_of_line_.empty();
}

void LineReader::expect_line(std::string_view what) {
  if (!next_line()) fail(fmt::format("expected {}, found the end of the file", what));
}

std::string_view LineReader::word(std::string_view what) {
  if (rest_of_line_.empty()) fail(fmt::format("expected {}, found the end of the line", what));
  std::size_t length = 1;
  while (length < rest_of_line_.size() && !is_blank(rest_of_line_[length])) ++length;
  const std::string_view found(rest_of_line_.data(), length);
  rest_of_line_.remove_prefix(length);
  skip_to_word();
  return found;
}

std::string_view LineReader::words_but_last() {
  const char* const start = rest_of_line_.data();
  std::string_view found;
  while (!rest_of_line_.empty()) {
    const std::string_view before = rest_of_line_;
    const std::string_view next = word("a word");
    if (rest_of_line_.empty()) {
      rest_of_line_ = before;
      break;
    }
    found = {start, next.data() + next.size()};
  }
  return found;
}

int LineReader::count(std::string_view what, int limit) {
  const long long value = integer(what);
  if (value < 0) fail(fmt::format("expected {}, found the negative number {}", what, value));
  if (value > limit) fail(fmt::format("{} is {}, but can be at most {} in this file", what, value, limit));
  return static_cast<int>(value);
}

int LineReader::line_count(std::string_view what, int words_per_line) {
  // A word and its separator take two bytes.
  const int lines = count(what, static_cast<int>((text_.content.size() - next_line_start_ + 1) / 2 / words_per_line));
  // Reading fewer lines finds a false count at once, and names a better place.
  constexpr int many_lines = 100'000;
  if (lines > many_lines && lines > lines_left()) {
    fail(fmt::format("{} is {}, but only {} lines follow", what, lines, lines_left()));
  }
  return lines;
}

int LineReader::index(std::string_view what, int size) {
  const long long value = integer(what);
  if (value < 0 || value >= size) {
    fail(fmt::format("{} is {}, but there are {}, counted from 0", what, value, size));
  }
  return static_cast<int>(value);
}

double LineReader::finite_number(std::string_view what) {
  const std::string_view found = word(what);
  const std::optional<double> value = parse_number(found);
  if (!value) fail(fmt::format("expected {}, but {}", what, why_not_a_number(found)));
  if (!std::isfinite(*value)) fail(fmt::format("{} must be finite, but is {}", what, in_quotes(found)));
  return *value;
}

void LineReader::fail_at(int line, const std::string& cause) const { throw FileError(text_.name, line, cause); }

long long LineReader::integer(std::string_view what) {
  const std::string_view found = word(what);
  const std::optional<long long> value = parse_integer(found);
  if (!value) fail(fmt::format("expected {}, found {}", what, in_quotes(found)));
  return *value;
}

int LineReader::lines_left() {
  if (line_total_ == 0) {
    line_total_ = static_cast<int>(std::ranges::count(text_.content, '\n')) + (text_.content.ends_with('\n') ? 0 : 1);
  }
  return line_total_ - line_;
}

void LineReader::skip_to_word() {
  while (!rest_of_line_.empty() && is_blank(rest_of_line_.front())) rest_of_line_.remove_prefix(1);
  if (rest_of_line_.starts_with(comment_mark_)) rest_of_line_ = {};
}

}  // namespace conecut
