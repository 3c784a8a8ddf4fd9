#include "conecut/version.hpp"

namespace conecut {

std::string_view version() { return CONECUT_VERSION; }

}  // namespace conecut
