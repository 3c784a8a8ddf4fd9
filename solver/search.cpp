#include "solver/search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "conecut/error.hpp"
#include "cones/norm_view.hpp"
#include "model/size.hpp"
#include "model/validation.hpp"
#include "relaxations/registry.hpp"

namespace conecut {
namespace {

// Neither presolve nor a lone continuous solve reports its work, so both are estimated.
constexpr std::int64_t set_up_work = 200'000;
constexpr std::int64_t set_up_work_per_nonzero = 400;
constexpr std::int64_t iteration_work_per_nonzero = 50;

}  // namespace

Search::Search(const bcc::Formulation& formulation, const Environment& environment, const bcc::Services& services,
               Start start)
    : environment_(environment),
      start_(std::move(start)),
      settings_(environment.configuration.settings),
      incumbent_(formulation, settings_),
      context_{formulation,
               bcc::choose_engine(formulation.problem(), formulation.structure(), settings_, formulation.needs()),
               services,
               settings_,
               environment.limits,
               incumbent_,
               debug_,
               environment.log.sink()} {
  settings_.power_method = formulation.form().power().method;  // in place of `auto`
  plugins_.handlers = environment.configuration.plugins.make_handlers(environment.configuration.options);
  incumbent_.also_require([this](std::span<const double> x) { return handlers_accept(plugins_, x); });
  incumbent_.require_below(start_.cutoff);
  for (const Solution& point : start_.points) incumbent_.offer_variables(point.x);
}

bcc::Conclusion Search::run(bcc::Observers observers) {
  const bcc::Conclusion& earlier = start_.earlier;
  follow_debug_solution();
  if (context_.formulation.is_infeasible()) return {.bound = earlier.closed_bound, .nodes = earlier.nodes};
  // Setting up the engines would take long.
  if (const auto limit = context_.limits.reached(); limit && start_.frontier == nullptr) {
    return {.bound = earlier.bound, .limit = limit, .nodes = earlier.nodes};
  }
  if (context_.problem.num_integers() == 0 && context_.formulation.logic().empty() && plugins_.handlers.empty()) {
    bcc::Conclusion conclusion = bcc::solve_continuous(context_, environment_.stats);
    conclusion.bound = std::min(std::max(conclusion.bound, earlier.bound), earlier.closed_bound);
    conclusion.nodes = earlier.nodes;
    return conclusion;
  }
  bcc::Tree& tree = plant_tree(std::move(observers));
  tree.take_bound(start_.known_bound);
  if (start_.frontier != nullptr) settings_.node_limit += static_cast<double>(start_.frontier->progress.nodes);
  bcc::Conclusion conclusion =
      start_.frontier != nullptr ? tree.resume(*start_.frontier) : tree.search(earlier, start_.may_restart);
  record_accounts(plugins_, environment_.stats);
  return conclusion;
}

bcc::Frontier Search::run_part(bcc::Frontier part, double work, double nodes) {
  settings_.node_limit = nodes;
  settings_.threads = 1;
  try {
    if (!tree_) plant_tree({});
  } catch (const Stopped&) {
    return part;  // past the time limit, every unit goes back as it came
  }
  return tree_->search_part(std::move(part), work);
}

bcc::Tree& Search::plant_tree(bcc::Observers observers) {
  const Configuration& configuration = environment_.configuration;
  const bcc::Sight sight = plugins_.handlers.empty() ? context_.formulation.plugins_see() : bcc::Sight::relaxation;
  bcc::PluginSet own = configuration.plugins.instantiate(configuration.options, sight, true);
  own.handlers = std::move(plugins_.handlers);
  plugins_ = std::move(own);
  tree_.emplace(context_, plugins_, environment_.stats, std::move(observers), [&configuration, sight] {
    bcc::PluginSet plugins = configuration.plugins.instantiate(configuration.options, sight, false);
    plugins.handlers = configuration.plugins.make_handlers(configuration.options);
    return plugins;
  });
  announce_start(plugins_, context_.formulation.problem_for_plugins());
  plugins_are_listening_ = true;
  return *tree_;
}

void Search::announce_restart() {
  dismiss_plugins([](Plugin& plugin) { plugin.on_search_restart(); });
}

void Search::announce_end(const bcc::Conclusion& conclusion) {
  const SearchState state{std::min(conclusion.bound, incumbent_.objective()), incumbent_.objective(), conclusion.nodes};
  dismiss_plugins([&state](Plugin& plugin) { plugin.on_search_end(state); });
}

void Search::dismiss_plugins(const std::function<void(Plugin&)>& visit) {
  if (tree_ && std::exchange(plugins_are_listening_, false)) tree_->dismiss_plugins(visit);
}

void Search::follow_debug_solution() {
  constexpr double tolerance = 1e-5, term_rounding = 1e-12;
  if (start_.debug_solution == nullptr) return;
  const bcc::Formulation& formulation = context_.formulation;
  const std::vector<double>& x = *start_.debug_solution;
  const double objective = formulation.form().objective(x);
  double margin = tolerance * std::max(1.0, std::abs(objective));
  for (std::size_t j = 0; j < x.size(); ++j)
    margin += term_rounding * std::abs(formulation.form().model().problem().cost[j] * x[j]);
  if (objective + margin >= incumbent_.cutoff()) return;
  if (formulation.is_infeasible())
    throw DebugSolutionLost("presolve lost the debug solution: it found the model infeasible");

  std::vector<double> columns = formulation.postsolve().reduce(formulation.form().lift(x));
  if (context_.problem.objective(columns) > objective + margin) {
    throw DebugSolutionLost("presolve lost the debug solution: its objective got worse");
  }
  debug_ = bcc::DebugSolution(context_.problem, std::move(columns), incumbent_);
  debug_.check_problem(formulation.problem_with_logic(), "presolve");
}

SubproblemResult solve_subproblem(const Problem& problem, const SubproblemRequest& request, Configuration configuration,
                                  const bcc::Limits& outer_limits, Stats& stats, std::int64_t& work) try {
  if (std::isnan(request.cutoff)) throw Error("the cutoff of a subproblem is not a number");
  if (!(request.gap >= 0.0 && request.gap <= 1.0)) throw Error("the gap of a subproblem must be from 0 to 1");
  configuration.settings.node_limit = static_cast<double>(request.nodes);
  configuration.settings.gap = request.gap;
  bcc::Limits limits = outer_limits.nested();
  const Log silent({}, limits);
  Stats own;
  const Environment environment{configuration, limits, silent, own};

  limits.check().will_copy(problem);
  Problem given = problem;
  const bool exceeds_models = !has_only_norms(given);
  if (exceeds_models) validate_and_normalize(given);
  const Model model(exceeds_models ? bcc::norm_part_of(given).value() : std::exchange(given, {}));
  const ConicForm form = exceeds_models ? ConicForm(model, std::move(given)) : ConicForm(model, Integrality::enforced);
  const FormulationPointer formulation =
      prepare(form, {.presolves = configuration.settings.presolve, .reformulates = false}, environment);
  const std::int64_t work_on_set_up = set_up_work + set_up_work_per_nonzero * size_of(problem);
  limits.limit_work(std::max(request.work, work_on_set_up) - work_on_set_up);
  work += work_on_set_up;

  const Solution start{0.0, {request.start.begin(), request.start.end()}};
  const bcc::Services none;
  Search search(*formulation, environment, none,
                {.points = {&start, start.x.empty() ? 0U : 1U}, .cutoff = request.cutoff});
  const bcc::Conclusion conclusion = search.run();
  search.announce_end(conclusion);
  work += search.tree() != nullptr ? search.tree()->work()
                                   : iteration_work_per_nonzero * size_of(formulation->problem()) * own.ipm_iterations;
  own.plugins.clear();
  own.warm_starts = {};
  bcc::add_counts(own, stats);

  const bcc::Incumbent& incumbent = search.incumbent();
  const double bound = std::min({conclusion.bound, incumbent.objective(), request.cutoff});
  if (conclusion.unbounded) return {.x = incumbent.x(), .nodes = conclusion.nodes};
  return {incumbent.is_proved_by(bound) || bound >= request.cutoff, bound, incumbent.x(), conclusion.nodes};
} catch (const Stopped&) {
  return {};
}

bcc::Services services_for(const Options& outer) {
  return {[&outer](const Problem& problem, const SubproblemRequest& request, const bcc::Limits& limits, Stats& stats,
                   std::int64_t& work) {
    return solve_subproblem(problem, request, Configuration::within(outer, request), limits, stats, work);
  }};
}

}  // namespace conecut
