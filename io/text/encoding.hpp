#pragma once

#include <string>
#include <string_view>

namespace conecut {

/// Turns UTF-16 and Latin-1 into UTF-8, no-break spaces into blanks and lone carriage returns into line feeds, and
/// drops a byte-order mark. Throws a FileError about `file` for what is not text, and for a line beyond the limit.
void decode(std::string& bytes, const std::string& file);

/// Whether the name has no blank or control character, and decoding would leave it as it is.
bool reads_back_as_one_word(std::string_view name);

}  // namespace conecut
