#pragma once

#include <filesystem>
#include <string>

namespace conecut {

/// The whole of an input file, decoded.
struct Text {
  std::string name;     ///< for messages
  std::string content;  ///< UTF-8 or another superset of ASCII, with a line feed between lines
};

/// The one way in for every reader. It undoes gzip, byte-order marks, UTF-16 and lone carriage returns, all of which
/// it knows by the content and not by the name. The path "-" is standard input.
Text read_text(const std::filesystem::path& path);

/// Undoes only gzip.
Text read_binary(const std::filesystem::path& path);

}  // namespace conecut
