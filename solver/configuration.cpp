#include "solver/configuration.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "bcc/branching/disjunction.hpp"
#include "bcc/branching/reliability.hpp"
#include "bcc/branching/risk.hpp"
#include "bcc/branching/simple_rules.hpp"
#include "bcc/search/selectors.hpp"
#include "conecut/error.hpp"
#include "cuts/built_in.hpp"
#include "heuristics/built_in.hpp"
#include "presolve/presolve.hpp"
#include "relaxations/registry.hpp"

namespace conecut {
namespace {

struct KindTraits {
  const char* group;  // the first part of its options' names
  const char* noun;
  bool one_at_a_time;
};

// In the order of PluginRecipe::factory's alternatives.
constexpr std::array<KindTraits, 8> kinds{{{"branching", "branching rule", true},
                                           {"search", "node selector", true},
                                           {"cuts", "separator", false},
                                           {"heuristics", "heuristic", false},
                                           {"propagators", "propagator", false},
                                           {"listeners", "listener", false},
                                           {"constraints", "constraint handler", false},
                                           {"presolvers", "presolver", false}}};

const KindTraits& kind_of(const PluginRecipe& recipe) { return kinds[recipe.factory.index()]; }
std::string prefix_of(const PluginRecipe& recipe) { return fmt::format("{}.{}", kind_of(recipe).group, recipe.name); }

/// It has no option that switches it, since it is a part of the problem.
bool is_handler(const PluginRecipe& recipe) {
  return std::holds_alternative<PluginRecipe::Factory<ConstraintHandler>>(recipe.factory);
}

bool is_presolver(const PluginRecipe& recipe) {
  return std::holds_alternative<PluginRecipe::Factory<Presolver>>(recipe.factory);
}

bool is_selected(const PluginRecipe& recipe, const Options& options) {
  if (is_presolver(recipe)) {
    const std::string& choice = options.text(prefix_of(recipe));
    // It may argue from integrality, which would change the relaxation.
    return options.text("relax") == "off" && (choice == "auto" ? options.text("presolve") : choice) != "off";
  }
  const KindTraits& kind = kind_of(recipe);
  return kind.one_at_a_time ? options.text(kind.group) == recipe.name : options.text(prefix_of(recipe)) != "off";
}

void place(bcc::PluginSet& set, bcc::Installed<BranchingRule> plugin) {
  set.branching_rules.push_back(std::move(plugin));
}
void place(bcc::PluginSet& set, bcc::Installed<NodeSelector> plugin) { set.node_selector = std::move(plugin); }
void place(bcc::PluginSet& set, bcc::Installed<Separator> plugin) { set.separators.push_back(std::move(plugin)); }
void place(bcc::PluginSet& set, bcc::Installed<Heuristic> plugin) { set.heuristics.push_back(std::move(plugin)); }
void place(bcc::PluginSet& set, bcc::Installed<Propagator> plugin) { set.propagators.push_back(std::move(plugin)); }
void place(bcc::PluginSet& set, bcc::Installed<EventListener> plugin) { set.listeners.push_back(std::move(plugin)); }
void place(bcc::PluginSet& set, bcc::Installed<ConstraintHandler> plugin) { set.handlers.push_back(std::move(plugin)); }
void place(bcc::PluginSet& set, bcc::Installed<Presolver> plugin) { set.presolvers.push_back(std::move(plugin)); }

bool solves_before_tree(std::string_view engine) {
  const bcc::EngineRecipe* named = bcc::named_engine(engine);
  return named != nullptr && named->engine.solve_before_tree != nullptr;
}

Options under_mode(Options options) {
  if (options.text("mode") != "rounding") return options;
  for (const char* group : {"cuts", "heuristics"}) options.set(group, "off");
  options.set("heuristics.conic_rounding", "on");
  options.set("branching", "most_fractional");
  options.set("cardinality", "off");
  options.set("node_limit", 1);
  options.set("restarts", 0);
  if (solves_before_tree(options.text("engine"))) options.set("engine", "auto");
  return options;
}

}  // namespace

std::vector<PluginRecipe> built_in_plugins() {
  using FirstChild = search::DepthFirst::FirstChild;
  std::vector<PluginRecipe> recipes{
      recipe_for<BranchingRule, branching::Reliability>("reliability"),
      recipe_for<BranchingRule, branching::Pseudocosts>("pseudocost"),
      recipe_for<BranchingRule, branching::Strong>("strong"),
      recipe_for<BranchingRule, branching::Hybrid>("hybrid"),
      recipe_for<BranchingRule, branching::Index>("index"),
      recipe_for<BranchingRule, branching::Random>("random"),
      recipe_for<BranchingRule, branching::MostFractional>("most_fractional"),
      recipe_for<BranchingRule, branching::HighestCost>("highest_cost"),
      recipe_for<BranchingRule, branching::IdiosyncraticRisk>("idiosyncratic_risk"),
      recipe_for<BranchingRule, branching::PortfolioRisk>("portfolio_risk"),
      recipe_for<BranchingRule, branching::Disjunction>("disjunction"),

      recipe_for<NodeSelector, search::BestEstimate>("best_estimate"),
      recipe_for<NodeSelector, search::BestFirst>("best_first"),
      recipe_for<NodeSelector, search::BreadthFirst>("breadth_first"),
      recipe_for<NodeSelector, search::DepthFirst>("depth_first_down", FirstChild::down),
      recipe_for<NodeSelector, search::DepthFirst>("depth_first_up", FirstChild::up),
      recipe_for<NodeSelector, search::DepthFirst>("depth_first_nearest", FirstChild::nearest),
  };
  for (const auto& group : {cuts::built_in(), heuristics::built_in()})
    recipes.insert(recipes.end(), group.begin(), group.end());
  return recipes;
}

Options::Options() {
  for (Option& option : SolverSettings::declarations()) declare(std::move(option));
  for (const bcc::EngineRecipe& recipe : bcc::engines()) {
    if (recipe.is_option) declared_[position("engine")].choices.emplace_back(recipe.name);
  }
  for (const auto& [name, help] : presolve::reductions()) {
    declare(Option::choice(fmt::format("presolve.{}", name), "on", {"on", "off"}, std::string(help)));
  }
  for (const PluginRecipe& recipe : built_in_plugins()) PluginCatalog::declare(recipe, *this);
}

void PluginCatalog::declare(const PluginRecipe& recipe, Options& options) {
  const KindTraits& kind = kind_of(recipe);
  const std::string prefix = prefix_of(recipe);
  if (kind.one_at_a_time) {
    auto& choices = options.declared_[options.position(kind.group)].choices;
    if (std::ranges::find(choices, recipe.name) == choices.end()) choices.push_back(recipe.name);
  } else if (!is_handler(recipe)) {
    const std::string help = fmt::format("Whether this {} runs: {}, always, or never.", kind.noun,
                                         is_presolver(recipe) ? "with presolve" : "within its budget");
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
  if (recipe.frequency < 0 || recipe.max_depth < 0) {
    throw OptionError(fmt::format("the frequency and the greatest depth of '{}' must not be negative", recipe.name));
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
  users_.push_back(recipe.name);
  (namesake == recipes_.end() ? recipes_.emplace_back() : *namesake) = std::move(recipe);
}

void PluginCatalog::add_handler(PluginRecipe recipe) { recipes_.push_back(std::move(recipe)); }

bool PluginCatalog::has_handlers() const { return std::ranges::any_of(recipes_, is_handler); }

bool PluginCatalog::needs_only_norms() const {
  return std::ranges::any_of(recipes_, [this](const PluginRecipe& recipe) {
    return recipe.needs_whole_problem && std::ranges::count(users_, recipe.name) > 0;
  });
}

std::vector<const PluginRecipe*> PluginCatalog::by_priority() const {
  std::vector<const PluginRecipe*> ordered(recipes_.size());
  std::ranges::transform(recipes_, ordered.begin(), [](const PluginRecipe& recipe) { return &recipe; });
  std::ranges::stable_sort(ordered, std::greater(), &PluginRecipe::priority);
  return ordered;
}

void PluginCatalog::install(const PluginRecipe& recipe, const Options& options, bcc::PluginSet& set) const {
  const bool is_separator = std::holds_alternative<PluginRecipe::Factory<Separator>>(recipe.factory);
  const bcc::PluginAccount account{.name = recipe.name,
                                   .is_users = std::ranges::count(users_, recipe.name) > 0,
                                   .defines_constraints = is_handler(recipe),
                                   .needs_solution = recipe.needs_solution,
                                   .is_forced = is_separator && options.text(prefix_of(recipe)) == "on",
                                   .frequency = recipe.frequency,
                                   .max_depth = recipe.max_depth};
  const auto make = [&]<class Kind>(const PluginRecipe::Factory<Kind>& factory) {
    place(set, bcc::Installed<Kind>{factory(PluginOptions(options, prefix_of(recipe))), account});
  };
  std::visit(make, recipe.factory);
}

std::vector<bcc::Installed<ConstraintHandler>> PluginCatalog::make_handlers(const Options& options) const {
  bcc::PluginSet set;
  for (const PluginRecipe* recipe : by_priority()) {
    if (is_handler(*recipe)) install(*recipe, options, set);
  }
  return std::move(set.handlers);
}

bool PluginCatalog::has_presolvers(const Options& options) const {
  return std::ranges::any_of(recipes_, [&options](const PluginRecipe& recipe) {
    return is_presolver(recipe) && is_selected(recipe, options);
  });
}

std::vector<bcc::Installed<Presolver>> PluginCatalog::make_presolvers(const Options& options, bool sees_all) const {
  bcc::PluginSet set;
  for (const PluginRecipe* recipe : by_priority()) {
    const bool sees_enough = sees_all || !(recipe->needs_whole_problem || recipe->needs_convex_problem);
    if (is_presolver(*recipe) && sees_enough && is_selected(*recipe, options)) install(*recipe, options, set);
  }
  return std::move(set.presolvers);
}

bcc::PluginSet PluginCatalog::instantiate(const Options& options, bcc::Sight sight, bool with_listeners) const {
  bcc::PluginSet set;
  for (const PluginRecipe* next : by_priority()) {
    const PluginRecipe& recipe = *next;
    const bool is_listener = std::holds_alternative<PluginRecipe::Factory<EventListener>>(recipe.factory);
    const bool sees_enough = recipe.needs_whole_problem
                                 ? sight == bcc::Sight::all
                                 : !recipe.needs_convex_problem || sight != bcc::Sight::relaxation;
    const bool can_work = sees_enough && (with_listeners || !is_listener);
    if (can_work && !is_handler(recipe) && !is_presolver(recipe) && is_selected(recipe, options))
      install(recipe, options, set);
  }
  // Options copied from another solver can name a plugin that only that solver has.
  if (set.branching_rules.empty() || !set.node_selector.plugin) {
    throw OptionError("the chosen branching rule or node selector was not added to this solver");
  }
  // The default rule comes first among the built-in plugins, and decides where a user's does not.
  if (const bcc::PluginAccount& rule = set.branching_rules.front().account;
      rule.is_users && rule.name != recipes_.front().name)
    install(recipes_.front(), options, set);
  return set;
}

Configuration::Configuration(Options given, PluginCatalog catalog)
    : options(under_mode(std::move(given))), settings(SolverSettings::from(options)), plugins(std::move(catalog)) {}

Configuration Configuration::within(const Options& outer, const SubproblemRequest& request) {
  constexpr std::array inherited{
      "absolute_gap", "feasibility_tolerance", "integrality_tolerance", "seed",     "engine",
      "cardinality",  "ipm.tolerance",         "ipm.linear_algebra",    "symmetry", "warmstart"};
  Options options;
  options.set("threads", 1);
  for (const char* name : inherited) options.set(name, outer.text(name));
  if (!request.engine.empty()) options.set("engine", request.engine);
  if (request.dives) {
    options.set("search", "depth_first_nearest");
    options.set("cuts", "off");
  }
  for (const Option& option : options.declared()) {
    const bool is_switch = option.name.starts_with("presolve") || option.name.starts_with("cuts.");
    if (is_switch && outer.text(option.name) == "off") options.set(option.name, "off");
  }
  Configuration configuration(std::move(options));
  // Such a method would need subproblems of its own.
  if (solves_before_tree(configuration.settings.engine)) configuration.settings.engine = "auto";
  return configuration;
}

bcc::Needs Configuration::needs() const {
  const auto is_forced_separator = [this](const Option& option) {
    return option.name.starts_with("cuts.") && options.text(option.name) == "on";
  };
  return {.cuts = std::ranges::any_of(options.declared(), is_forced_separator), .all_images = !settings.symmetry};
}

power::Preference Configuration::power_preference(bcc::Needs needs) const {
  const bcc::EngineRecipe* named = bcc::named_engine(settings.engine);
  const bcc::NormForm wanted = named != nullptr ? named->norms : bcc::NormForm::either;
  const bool may_absorb = settings.presolve && !needs.user_variables && !plugins.has_presolvers(options);
  const bool wants_norms = settings.mode == Mode::rounding || settings.power_method == power::Method::reformulation ||
                           plugins.needs_only_norms();
  const power::Cones cones = settings.power_cones == power::Cones::automatic && wants_norms ? power::Cones::second_order
                                                                                            : settings.power_cones;
  if (wanted != bcc::NormForm::second_order_cones && settings.mode != Mode::rounding) {
    return {settings.power_method, wanted == bcc::NormForm::own_cones, may_absorb, cones};
  }
  if (settings.power_method == power::Method::automatic || settings.power_method == power::Method::reformulation)
    return {.may_absorb = may_absorb, .cones = cones};
  throw OptionError("power.method=" + options.text("power.method") +
                    " needs engine=lp or engine=auto, and mode=search");
}

}  // namespace conecut
