#include "io/text/encoding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string_view>

#include "conecut/error.hpp"
#include "io/limits.hpp"
#include "io/text/unicode.hpp"

namespace conecut {
namespace {

enum class ByteOrder { little, big };

constexpr std::string_view no_break_space = "\xC2\xA0";

std::string utf8_from_utf16(std::string_view bytes, ByteOrder order, const std::string& file) {
  if (bytes.size() % 2 != 0) throw FileError(file, 0, "the file starts as UTF-16, but ends in half a character");
  const std::size_t high = order == ByteOrder::big ? 0 : 1;
  const auto unit_at = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + high]) << 8 | static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  std::string text;
  text.reserve(bytes.size() / 2);
  for (std::size_t at = 0; at < bytes.size(); at += 2) {
    char32_t code = unit_at(at);
    const bool surrogate_pair =
        (code & 0xFC00) == 0xD800 && at + 2 < bytes.size() && (unit_at(at + 2) & 0xFC00) == 0xDC00;
    if (surrogate_pair) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(at) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return text;
}

long line_at(std::string_view text, std::size_t place) { return 1 + std::ranges::count(text.substr(0, place), '\n'); }

// Text that was pasted from a page has them, and they would become part of a name unseen.
void blank_no_break_spaces(std::string& text) {
  std::size_t kept = std::min(text.find(no_break_space), text.size());
  for (std::size_t at = kept; at < text.size(); ++at) {
    const bool is_space = std::string_view(text).substr(at).starts_with(no_break_space);
    text[kept++] = is_space ? ' ' : text[at];
    if (is_space) ++at;
  }
  text.resize(kept);
}

// Those before a line feed stay, as blanks.
void end_lines_at_lone_returns(std::string& text) {
  for (std::size_t start = text.find('\r'); start != std::string::npos;) {
    const std::size_t end = std::min(text.find_first_not_of('\r', start), text.size());
    if (text[end] != '\n') std::fill(text.data() + start, text.data() + end, '\n');
    start = text.find('\r', end);
  }
}

// It leaps from the start of a line to the last line feed that is within the limit.
void require_short_lines(std::string_view text, const std::string& file) {
  for (std::size_t start = 0; text.size() - start > max_line_bytes;) {
    const std::size_t last_end = text.substr(start, max_line_bytes + 1).rfind('\n');
    if (last_end == std::string_view::npos) {
      throw FileError(file, line_at(text, start),
                      fmt::format("the line is longer than the limit of {} MiB", max_line_bytes / mebibyte));
    }
    start += last_end + 1;
  }
}

}  // namespace

void decode(std::string& bytes, const std::string& file) {
  // Without a mark, UTF-16 shows by the zero half of its first character, which is ASCII in all our formats.
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() >= 2 && bytes[0] != '\0' && bytes[1] == '\0')) {
    bytes = utf8_from_utf16(bytes, ByteOrder::little, file);
  } else if (bytes.starts_with("\xFE\xFF") || (bytes.size() >= 2 && bytes[0] == '\0' && bytes[1] != '\0')) {
    bytes = utf8_from_utf16(bytes, ByteOrder::big, file);
  }
  constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";
  if (bytes.starts_with(utf8_mark)) bytes.erase(0, utf8_mark.size());
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the end-of-file mark of DOS
  end_lines_at_lone_returns(bytes);

  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    throw FileError(file, line_at(bytes, zero),
                    "found a zero byte: expected text in UTF-8 or UTF-16, plain or packed by gzip, bzip2 or xz");
  }
  require_short_lines(bytes, file);
  if (is_ascii(bytes)) return;
  bytes = as_utf8(bytes);
  blank_no_break_spaces(bytes);
}

bool reads_back_as_one_word(std::string_view name) {
  if (std::ranges::any_of(name, [](unsigned char letter) { return letter <= ' ' || letter == 0x7F; })) return false;
  return is_ascii(name) || (as_utf8(name) == name && name.find(no_break_space) == std::string_view::npos);
}

}  // namespace conecut
