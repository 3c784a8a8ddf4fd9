#include "solver/plugin_catalog.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "conecut/error.hpp"

namespace conecut {
namespace {

struct KindTraits {
  const char* group;  // the first part of its options' names
  const char* noun;
  bool one_at_a_time;
  bool sees_nodes;
};

// In the order of PluginRecipe::factory's alternatives.
constexpr std::array<KindTraits, 6> kinds{{{"branching", "branching rule", true, true},
                                           {"search", "node selector", true, false},
                                           {"cuts", "separator", false, true},
                                           {"heuristics", "heuristic", false, true},
                                           {"propagators", "propagator", false, true},
                                           {"listeners", "listener", false, false}}};

const KindTraits& kind_of(const PluginRecipe& recipe) { return kinds[recipe.factory.index()]; }
std::string prefix_of(const PluginRecipe& recipe) { return fmt::format("{}.{}", kind_of(recipe).group, recipe.name); }

bool is_selected(const PluginRecipe& recipe, const Options& options) {
  const KindTraits& kind = kind_of(recipe);
  return kind.one_at_a_time ? options.text(kind.group) == recipe.name : options.text(prefix_of(recipe)) != "off";
}

void place(bcc::PluginSet& set, bcc::Installed<BranchingRule> plugin) { set.branching_rule = std::move(plugin); }
void place(bcc::PluginSet& set, bcc::Installed<NodeSelector> plugin) { set.node_selector = std::move(plugin); }
void place(bcc::PluginSet& set, bcc::Installed<Separator> plugin) { set.separators.push_back(std::move(plugin)); }
void place(bcc::PluginSet& set, bcc::Installed<Heuristic> plugin) { set.heuristics.push_back(std::move(plugin)); }
void place(bcc::PluginSet& set, bcc::Installed<Propagator> plugin) { set.propagators.push_back(std::move(plugin)); }
void place(bcc::PluginSet& set, bcc::Installed<EventListener> plugin) { set.listeners.push_back(std::move(plugin)); }

}  // namespace

void PluginCatalog::declare(const PluginRecipe& recipe, Options& options) {
  const KindTraits& kind = kind_of(recipe);
  const std::string prefix = prefix_of(recipe);
  if (kind.one_at_a_time) {
    auto& choices = options.declared_[options.position(kind.group)].choices;
    if (std::ranges::find(choices, recipe.name) == choices.end()) choices.push_back(recipe.name);
  } else {
    const std::string help = fmt::format("Whether this {} runs: within its budget, always, or never.", kind.noun);
    options.declare(Option::choice(prefix, "auto", {"auto", "on", "off"}, help));
  }
  for (Option option : recipe.options) {
    option.name = fmt::format("{}.{}", prefix, option.name);
    options.declare(std::move(option));
  }
}

void PluginCatalog::add(PluginRecipe recipe, Options& options) {
  if (recipe.name.empty() || recipe.name.find_first_of(".= ") != std::string::npos) {
    throw OptionError(fmt::format("'{}' cannot name a plugin: use one word without '.' or '='", recipe.name));
  }
  const KindTraits& kind = kind_of(recipe);
  const auto namesake = std::ranges::find(recipes_, recipe.name, &PluginRecipe::name);
  if (namesake != recipes_.end() && &kind_of(*namesake) != &kind) {
    throw OptionError(fmt::format("'{}' already names a {}", recipe.name, kind_of(*namesake).noun));
  }
  Options extended = options;
  declare(recipe, extended);
  if (kind.one_at_a_time) extended.set(kind.group, recipe.name);

  options = std::move(extended);
  needs_user_variables_ = needs_user_variables_ || kind.sees_nodes;
  (namesake == recipes_.end() ? recipes_.emplace_back() : *namesake) = std::move(recipe);
}

bcc::PluginSet PluginCatalog::instantiate(const Options& options, bool with_listeners) const {
  bcc::PluginSet set;
  for (const PluginRecipe& recipe : recipes_) {
    const bool is_listener = std::holds_alternative<PluginRecipe::Factory<EventListener>>(recipe.factory);
    if (!is_selected(recipe, options) || (is_listener && !with_listeners)) continue;
    const auto install = [&]<class Kind>(const PluginRecipe::Factory<Kind>& factory) {
      place(set, bcc::Installed<Kind>{factory(PluginOptions(options, prefix_of(recipe))), {recipe.name}});
    };
    std::visit(install, recipe.factory);
  }
  // Options copied from another solver can name a plugin that only that solver has.
  if (!set.branching_rule.plugin || !set.node_selector.plugin) {
    throw OptionError("the chosen branching rule or node selector was not added to this solver");
  }
  return set;
}

}  // namespace conecut
