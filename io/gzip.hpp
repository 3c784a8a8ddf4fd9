#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace conecut {

bool is_gzip(std::string_view bytes);

/// Unpacks all members. Throws a FileError about `file` when the data are damaged or unpack to more than `max_bytes`.
std::string gunzip(std::string_view packed, const std::string& file, std::size_t max_bytes);

std::string gzip(std::string_view bytes, const std::string& file);

}  // namespace conecut
