#pragma once

#include "bcc/plugins/plugin_set.hpp"

namespace conecut::bcc {

/// Adds each plugin's account to the statistics, and its time to the phase of its kind.
void record_accounts(const PluginSet& plugins, Stats& stats);

/// Adds all but the root's bound and the phases, which are those of one thread.
void add_counts(const Stats& part, Stats& total);

}  // namespace conecut::bcc
