#pragma once

#include <filesystem>
#include <string_view>

namespace conecut {

/// The one way out for every writer. It gzips when the name ends in ".gz", replaces a regular file atomically, and
/// writes to a device or pipe in place. The path "-" is standard output.
void write_text(const std::filesystem::path& path, std::string_view text);

}  // namespace conecut
