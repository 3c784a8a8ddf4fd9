#pragma once

#include <vector>

#include "bcc/settings.hpp"
#include "conecut/options.hpp"

namespace conecut {

/// The options that belong to no plugin.
std::vector<Option> core_options();

/// The options, with those that the mode overrides.
Options under_mode(Options options);

bcc::Settings search_settings(const Options& options);

}  // namespace conecut
