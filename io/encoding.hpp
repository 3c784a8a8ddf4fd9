#pragma once

#include <string>

namespace conecut {

/// Turns UTF-16 into UTF-8, drops a byte-order mark, and ends lines with a line feed where the file has only carriage
/// returns. Other bytes stay as they are. Throws a FileError about `file` for what is not text.
void decode(std::string& bytes, const std::string& file);

}  // namespace conecut
