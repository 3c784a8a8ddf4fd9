#pragma once

#include <string>
#include <string_view>

#include "io/limits.hpp"

namespace conecut {

bool is_gzip(std::string_view bytes);

/// Unpacks all members. Throws a FileError about `file` when the data are damaged or unpack beyond the limit.
std::string gunzip(std::string_view packed, const std::string& file, const SizeLimit& limit);

std::string gzip(std::string_view bytes, const std::string& file);

}  // namespace conecut
