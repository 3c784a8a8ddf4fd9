#pragma once

#include <string_view>

namespace conecut {

/// "major.minor.patch" of the linked library.
std::string_view version();

}  // namespace conecut
