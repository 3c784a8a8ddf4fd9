#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "io/limits.hpp"

namespace conecut {

struct Codec;

/// The format that data are packed in, by their first bytes, or null.
const Codec* codec_of_content(std::string_view bytes);

/// Whether the name ends in ".gz", ".bz2" or ".xz", in any letter case.
bool names_packed_file(const std::filesystem::path& path);

/// Packs in the format that the name ends in, which must be one of those.
std::string pack(std::string_view bytes, const std::filesystem::path& path);

/// Undoes gzip, bzip2 or xz, which it knows by the content, and returns other bytes as they are.
/// Throws a FileError about `file` when the data are damaged or unpack beyond the limit.
std::string unpack(std::string bytes, const std::string& file, const SizeLimit& limit);

}  // namespace conecut
