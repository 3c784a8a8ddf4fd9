#pragma once

#include <span>
#include <string>
#include <string_view>

namespace conecut {

/// "; did you mean 'WORD'?" with the valid word that is nearest to the typed one, or nothing when none is near.
std::string spelling_hint(std::string_view typed, std::span<const std::string> valid);

}  // namespace conecut
