#include "solver/core_options.hpp"

#include <algorithm>
#include <initializer_list>
#include <limits>
#include <utility>

#include "conecut/error.hpp"
#include "relaxations/cardinality/relaxation.hpp"
#include "solver/cores.hpp"
#include "solver/plugin_catalog.hpp"

namespace conecut {
namespace {

template <class Value>
struct Named {
  const char* name;
  Value value;
};

template <class Value>
using Choices = std::initializer_list<Named<Value>>;

// The first of each is the default.
constexpr Choices<bcc::Engine> engines{{"auto", bcc::Engine::automatic},
                                       {"ipm", bcc::Engine::ipm},
                                       {"lp", bcc::Engine::lp},
                                       {"iterative", bcc::Engine::iterative}};
constexpr Choices<bcc::Approximation> approximations{{"tangents", bcc::Approximation::tangents},
                                                     {"ben_tal_nemirovski", bcc::Approximation::lifted_polyhedron}};
constexpr Choices<power::Method> power_methods{{"auto", power::Method::automatic},
                                               {"reformulation", power::Method::reformulation},
                                               {"cutting_planes", power::Method::cutting_planes},
                                               {"tower", power::Method::tower},
                                               {"polyhedron", power::Method::polyhedron}};
constexpr Choices<WarmStart> warm_starts{{"auto", WarmStart::automatic},
                                         {"off", WarmStart::off},
                                         {"jordan", WarmStart::jordan},
                                         {"skajaa", WarmStart::skajaa}};
constexpr Choices<ipm::LinearAlgebra> methods{{"auto", ipm::LinearAlgebra::automatic},
                                              {"sparse", ipm::LinearAlgebra::sparse},
                                              {"cholmod", ipm::LinearAlgebra::cholmod},
                                              {"dense", ipm::LinearAlgebra::dense},
                                              {"quasi_definite", ipm::LinearAlgebra::quasi_definite},
                                              {"iterative", ipm::LinearAlgebra::iterative}};

template <class Value>
Option choice_of(const char* name, Choices<Value> choices, const char* help) {
  std::vector<std::string> names(choices.size());
  std::ranges::transform(choices, names.begin(), &Named<Value>::name);
  return Option::choice(name, choices.begin()->name, std::move(names), help);
}

template <class Value>
Value chosen(const Options& options, const char* name, Choices<Value> choices) {
  return std::ranges::find(choices, options.text(name), &Named<Value>::name)->value;
}

}  // namespace

std::vector<Option> core_options() {
  constexpr double largest_int = std::numeric_limits<int>::max();
  return {
      Option::real("time_limit", infinity, 0, infinity, "Seconds of wall-clock time."),
      Option::integer("node_limit", infinity, 0, infinity, "Nodes to process."),
      Option::real("memory_limit", infinity, 0, infinity,
                   "Megabytes that the process may hold. At 80% the search turns depth first."),
      Option::real(
          "gap", 1e-4, 0, 1,
          "Stop when objective and bound differ by this share of the objective. 0 is as close as can be proved."),
      Option::real("absolute_gap", 1e-8, 0, infinity,
                   "Stop when objective and bound differ by this much. 0 is as close as can be proved."),
      Option::real("feasibility_tolerance", 1e-6, 1e-9, 1e-3,
                   "The violation allowed to a row or bound; to a cone, relative to its largest term or 1."),
      Option::real("integrality_tolerance", 1e-6, 1e-9, 1e-3,
                   "A value this near an integer is not fractional. Reported integers are always exact."),
      Option::integer("threads", 0, 0, 4096, "The most threads to use; 0 is one for each available core."),
      Option::choice("deterministic", "on", {"on", "off"}, "With off, threads wait less, and runs do not repeat."),
      Option::real("checkpoint_interval", 300, 0, infinity, "Seconds between checkpoints, if they have a path."),
      Option::integer("seed", 0, 0, std::numeric_limits<std::uint32_t>::max(), "Seed of the random choices."),
      Option::integer("pool_size", 1, 1, largest_int, "The most points in the result's pool."),
      Option::choice("duals", "off", {"on", "off"},
                     "Report duals, with the integers fixed. They take a further solve."),
      Option::choice("relax", "off", {"on", "off"}, "Ignore integrality."),
      Option::choice("mode", "search", {"search", "rounding"},
                     "With rounding, conic rounding alone gives a point and a bound."),
      Option::choice("presolve", "on", {"on", "off"}, "Simplify the problem first."),
      choice_of("engine", engines, "What solves the nodes' relaxations."),
      Option::choice("cardinality", "on", {"on", "off"}, "Solve a limit on nonzeros by its own engine."),
      choice_of("lp.approximation", approximations,
                "The polyhedron around a cone: refined by cuts, or fixed and lifted."),
      Option::real("lp.accuracy", 0.01, 1e-8, 1, "The relative error of a fixed polyhedron."),
      Option::integer("lp.conic_interval", 10, 1, infinity, "LP solves between two conic solves of a fractional node."),
      Option::real("lp.conic_effort", 0.02, 0, infinity, "Work for those conic solves, as a share of the work on LPs."),
      choice_of("power.method", power_methods, "How p-norms are solved."),
      choice_of("warmstart", warm_starts, "How a conic solve of a node uses its parent's."),
      Option::real("warmstart.memory", 512, 0, infinity, "Megabytes for the iterates and bases that open nodes keep."),
      Option::real("ipm.tolerance", 1e-8, 1e-12, 1e-4, "Relative residuals and gap of an interior-point solve."),
      choice_of("ipm.linear_algebra", methods, "How the Newton systems are solved."),
      // Each plugin of these two kinds adds its name to the choices.
      Option::choice("branching", "reliability", {"reliability"}, "The branching rule."),
      Option::choice("search", "best_estimate", {"best_estimate"}, "The order of the nodes."),
      Option::integer("restarts", 3, 0, largest_int, "The most times that the search presolves again and starts over."),
      Option::choice("conflicts", "on", {"on", "off"}, "Learn constraints from pruned nodes."),
      Option::choice("cuts", "auto", {"auto", "on", "off"}, "Sets every cuts.NAME."),
      Option::integer("separation.root_rounds", 50, 0, largest_int, "The most rounds of cuts at the root."),
      Option::integer("separation.node_rounds", 1, 0, largest_int, "The most rounds of cuts at any other node."),
      Option::choice("heuristics", "auto", {"auto", "on", "off"}, "Sets every heuristics.NAME."),
  };
}

Options::Options() {
  for (Option& option : core_options()) declare(std::move(option));
  for (const PluginRecipe& recipe : built_in_plugins()) PluginCatalog::declare(recipe, *this);
}

Options under_mode(Options options) {
  if (options.text("mode") != "rounding") return options;
  for (const char* group : {"cuts", "heuristics"}) options.set(group, "off");
  options.set("heuristics.conic_rounding", "on");
  options.set("branching", "most_fractional");
  options.set("node_limit", 1);
  options.set("restarts", 0);
  if (options.text("engine") == "iterative") options.set("engine", "auto");
  return options;
}

power::Preference power_preference(const Options& options, bool needs_all_variables) {
  const power::Method method = chosen(options, "power.method", power_methods);
  const bcc::Engine engine = chosen(options, "engine", engines);
  const bool needs_cones =
      engine == bcc::Engine::ipm || engine == bcc::Engine::iterative || options.text("mode") == "rounding";
  power::Preference preference;
  if (!needs_cones) preference = {method, engine == bcc::Engine::lp};
  preference.may_absorb = options.text("presolve") == "on" && !needs_all_variables;
  if (!needs_cones || method == power::Method::automatic || method == power::Method::reformulation) return preference;
  throw OptionError("power.method=" + options.text("power.method") +
                    " needs engine=lp or engine=auto, and mode=search");
}

Options suited_to_engine(Options options, const bcc::Context& context) {
  if (bcc::CardinalityRelaxation::serves(context)) options.set("branching", "most_fractional");
  return options;
}

void switch_off_plugins_that_need_the_whole(Options& options) {
  for (const char* name : {"cuts.binary_symmetric", "heuristics.mean_risk", "heuristics.feasibility_pump",
                           "heuristics.rens", "heuristics.rins", "heuristics.conic_rounding", "heuristics.swaps"}) {
    options.set(name, "off");
  }
}

namespace {

// That engine takes no cuts and has its own branching, so it yields to a separator or rule that was asked for.
bool allows_cardinality_engine(const Options& options) {
  const auto is_forced_separator = [&](const Option& option) {
    return option.name.starts_with("cuts.") && options.text(option.name) == "on";
  };
  return options.text("cardinality") == "on" && options.text("engine") == "auto" && options.text("mode") == "search" &&
         options.text("branching") == "reliability" && std::ranges::none_of(options.declared(), is_forced_separator);
}

}  // namespace

bcc::Settings search_settings(const Options& options) {
  const auto threads = static_cast<int>(options.number("threads"));
  return {
      .gap = options.number("gap"),
      .absolute_gap = options.number("absolute_gap"),
      .feasibility_tolerance = options.number("feasibility_tolerance"),
      .integrality_tolerance = options.number("integrality_tolerance"),
      .node_limit = options.number("node_limit"),
      .threads = threads > 0 ? threads : available_cores(),
      .deterministic = options.text("deterministic") == "on",
      .pool_size = static_cast<int>(options.number("pool_size")),
      .seed = static_cast<std::uint64_t>(options.number("seed")),
      .restarts = static_cast<int>(options.number("restarts")),
      .learn_conflicts = options.text("conflicts") == "on",
      .root_cut_rounds = static_cast<int>(options.number("separation.root_rounds")),
      .node_cut_rounds = static_cast<int>(options.number("separation.node_rounds")),
      .engine = chosen(options, "engine", engines),
      .use_cardinality = allows_cardinality_engine(options),
      .approximation = chosen(options, "lp.approximation", approximations),
      .polyhedron_accuracy = options.number("lp.accuracy"),
      .conic_interval = options.number("lp.conic_interval"),
      .conic_effort = options.number("lp.conic_effort"),
      .warm_start = chosen(options, "warmstart", warm_starts),
      .warm_start_megabytes = options.number("warmstart.memory"),
      .ipm_tolerance = options.number("ipm.tolerance"),
      .linear_algebra = chosen(options, "ipm.linear_algebra", methods),
  };
}

}  // namespace conecut
