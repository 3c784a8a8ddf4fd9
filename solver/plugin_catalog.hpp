#pragma once

#include <vector>

#include "bcc/plugins/plugin_set.hpp"
#include "conecut/plugins.hpp"

namespace conecut {

/// The plugins that ship with conecut, each kind in the order in which it is called.
std::vector<PluginRecipe> built_in_plugins();

/// The plugins that one solver knows.
class PluginCatalog {
 public:
  /// Declares the option that switches or selects a plugin, and the plugin's own options.
  static void declare(const PluginRecipe& recipe, Options& options);

  /// Adds a user's plugin, in place of any of the same kind and name. A failure changes nothing.
  void add(PluginRecipe recipe, Options& options);

  /// Makes the plugins that the options select.
  bcc::PluginSet instantiate(const Options& options, bool with_listeners = true) const;

  /// Whether a user's plugin sees nodes, and so may speak of the user's variables.
  bool needs_user_variables() const { return needs_user_variables_; }

 private:
  std::vector<PluginRecipe> recipes_ = built_in_plugins();
  bool needs_user_variables_ = false;
};

}  // namespace conecut
