#pragma once

#include <string>
#include <string_view>

namespace conecut {

inline bool is_utf8_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

bool is_ascii(std::string_view bytes);

void append_utf8(std::string& text, char32_t code);

/// Keeps what is UTF-8, and takes each other byte as Windows-1252, which has all the letters of Latin-1.
/// Deciding by the character keeps a name the same throughout a file that mixes the two.
std::string as_utf8(std::string_view bytes);

}  // namespace conecut
