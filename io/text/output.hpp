#pragma once

#include <filesystem>
#include <string_view>

namespace conecut {

enum class Flush {
  later,
  before_replacing,  ///< slower, but a power cut then leaves the old file or the new one
};

/// The one way out for every writer. It packs if the name's ending says so, replaces a regular file atomically, and
/// writes to a device or pipe in place. The path "-" is standard output.
void write_text(const std::filesystem::path& path, std::string_view text, Flush flush = Flush::later);

}  // namespace conecut
