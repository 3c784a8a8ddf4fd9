#pragma once

#include <vector>

#include "bcc/context.hpp"
#include "conecut/options.hpp"
#include "model/power/lowering.hpp"

namespace conecut {

/// The options that belong to no plugin.
std::vector<Option> core_options();

/// The options, with those that the mode overrides.
Options under_mode(Options options);

/// Throws OptionError for a method that the engine cannot run.
power::Preference power_preference(const Options& options, bool needs_all_variables);
/// The options, with those that the problem's engine overrides.
Options suited_to_engine(Options options, const bcc::Context& context);
/// For a problem that lacks norms or lazy constraints. These plugins would solve it, or parts of it, as if it were
/// whole.
void switch_off_plugins_that_need_the_whole(Options& options);

bcc::Settings search_settings(const Options& options);

}  // namespace conecut
