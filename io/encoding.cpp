#include "io/encoding.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "conecut/error.hpp"

namespace conecut {
namespace {

enum class ByteOrder { little, big };

void append_utf8(std::string& text, char32_t code) {
  constexpr std::array<char32_t, 4> lead_marks = {0x00, 0xC0, 0xE0, 0xF0};
  int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(lead_marks[trailing] | code >> 6 * trailing);
  while (trailing-- > 0) text += static_cast<char>(0x80 | (code >> 6 * trailing & 0x3F));
}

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
  if (bytes.find('\n') == std::string::npos) std::ranges::replace(bytes, '\r', '\n');

  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos) {
    const long line = 1 + std::count(bytes.data(), bytes.data() + zero, '\n');
    throw FileError(file, line, "found a zero byte: expected text in UTF-8 or UTF-16, plain or gzipped");
  }
}

}  // namespace conecut
