#include "solver/pipeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include "conecut/version.hpp"
#include "model/logic/blocks.hpp"
#include "solver/checkpoints.hpp"
#include "solver/duals/duals.hpp"
#include "solver/lazy_constraints.hpp"
#include "solver/search.hpp"
#include "solver/starts/start.hpp"
#include "solver/unboundedness/unboundedness.hpp"

namespace conecut {
namespace {

constexpr std::int64_t most_nodes_before_another_try = 100;
constexpr double seconds_for_last_duals = 0.5;
/// The change that makes a rounded objective convex gives an unbounded model an optimum far away, which owes more than
/// this share of its value to that change.
constexpr double largest_share_of_rounding = 0.05;

Status status_of(const bcc::Conclusion& conclusion, const bcc::Incumbent& incumbent, double cutoff) {
  if (conclusion.unbounded) return Status::unbounded;
  if (incumbent.is_proved_by(conclusion.bound)) return Status::optimal;
  if (conclusion.bound >= cutoff) return cutoff < infinity ? Status::cutoff : Status::infeasible;
  return conclusion.limit.value_or(Status::numerical_trouble);
}

PluginCatalog plugins_of(const Task& task, std::recursive_mutex& callbacks) {
  PluginCatalog plugins = task.plugins;
  if (task.lazy_constraints) {
    const double tolerance = task.options.number("feasibility_tolerance");
    plugins.add_handler(lazy_constraints_handler(task.model, task.lazy_constraints, tolerance, callbacks));
  }
  return plugins;
}

/// Presolve must keep the user's variables, and respect the locks of each handler. Unknown locks may be anywhere.
void make_room_for_handlers(const Model& model, const Configuration& configuration, Recipe& recipe) {
  for (const auto& handler : configuration.plugins.make_handlers(configuration.options)) {
    const auto locks = handler.plugin->locks();
    recipe.needs = recipe.needs | bcc::Needs{.user_variables = true, .all_points = !locks, .all_images = true};
    if (!locks) continue;
    for (const auto& [variable, down, up] : *locks) {
      const int column = model.index_of(variable);
      if (down) recipe.locks.push_back(Affine::of_column(column, -1.0));
      if (up) recipe.locks.push_back(Affine::of_column(column));
    }
  }
}

class Pipeline {
 public:
  Pipeline(const Task& task, std::atomic<bool>& stop, std::function<bool()> fault);

  Result run() {
    for (std::optional<Recipe> recipe = first_recipe(); recipe && attempt(*recipe);) recipe = fallback_from(*recipe);
    doubt_bound();
    return report();
  }

 private:
  // Recipes.
  Recipe first_recipe() const;
  std::optional<Recipe> fallback_from(Recipe recipe);
  double next_horizon(double beyond);

  // One attempt.
  bool attempt(Recipe& recipe);
  bool lower(Recipe& recipe);
  void recall_what_is_known();
  void take_start(std::vector<double> start, bool may_change_integers = true);
  void search_with_restarts(FormulationPointer formulation, Start start);
  SolveSubproblem subproblems();

  // The outside.
  bcc::Observers observers();
  void notify(const Event& event);
  void announce(const bcc::Incumbent& incumbent, double bound);
  bcc::Conclusion cut_short(bcc::Conclusion so_far);
  void conclude(const bcc::Conclusion& conclusion, const bcc::Incumbent& incumbent);
  void give_up_bound(Status status);
  void doubt_bound();
  Result report();

  Integrality integrality() const { return settings_.relax ? Integrality::relaxed : Integrality::enforced; }
  // These two speak of a minimisation.
  double cutoff() const {
    return std::isinf(settings_.cutoff) ? infinity : task_.model.objective_sign() * settings_.cutoff;
  }
  bool meets_target(double objective) const {
    return std::isfinite(settings_.target) && objective <= task_.model.objective_sign() * settings_.target;
  }
  bool has_p_norms() const { return form_->power().cones > 0; }

  const Task& task_;
  std::atomic<bool>& stop_;
  std::recursive_mutex callbacks_;  // held during each call of the user's functions
  const Configuration configuration_{task_.options, plugins_of(task_, callbacks_)};
  const SolverSettings& settings_ = configuration_.settings;
  const bcc::Limits limits_{settings_.time_limit, stop_, settings_.memory_limit};
  Log log_;
  Checkpoints checkpoints_{task_, settings_, limits_, log_};
  Result result_;
  const Environment environment_{configuration_, limits_, log_, result_.stats};
  bcc::Services services_ = services_for(task_.options);

  std::optional<ConicForm> form_;
  power::Preference lowered_for_;
  std::optional<Unboundedness> unboundedness_;
  std::optional<bcc::Needs> unmet_;  // what a plugin demanded of the last attempt
  double known_bound_ = -infinity;
  double announced_ = infinity;  // the objective of the last incumbent that the user was told of
  bool trusts_checkpoint_ = false;
  bool has_searched_ = false;
  bool stopped_in_set_up_ = false;
  bcc::Usage usage_;
};

Pipeline::Pipeline(const Task& task, std::atomic<bool>& stop, std::function<bool()> fault)
    : task_(task),
      stop_(stop),
      log_(task.log ? LogSink([this](std::string_view line) {
             const std::scoped_lock lock(callbacks_);
             task_.log(line);
           })
                    : LogSink(),
           limits_) {
  if (cutoff() < infinity && (task.save_checkpoint || task.resumption))
    throw OptionError("cutoff cannot be used with a checkpoint, whose tree would lack the points beyond it");
  services_.advice = task.advice;
  services_.on_plugin_cut = task.on_plugin_cut;
  services_.fault = std::move(fault);
  services_.demand = [this](bcc::Needs needs) {
    const std::scoped_lock lock(callbacks_);
    unmet_ = unmet_.value_or(needs) | needs;
  };
}

Recipe Pipeline::first_recipe() const {
  Recipe recipe{.presolves = settings_.presolve, .needs = configuration_.needs()};
  make_room_for_handlers(task_.model, configuration_, recipe);
  const checkpoint::Checkpoint* stored = task_.resumption ? &task_.resumption->state : nullptr;
  if (stored != nullptr && stored->reduction && stored->reduction->keeps_variables_affine)
    recipe.needs.user_variables = true;
  recipe.norms = configuration_.power_preference(recipe.needs);
  if (stored == nullptr) return recipe;
  // A later demand would cost the stored tree, which it need not if that is whole.
  const bool has_all_images = stored->reduction && !stored->reduction->uses_symmetry;
  recipe.needs.all_images = recipe.needs.all_images || (has_all_images && configuration_.plugins.has_users());
  const Lowering lowering = lowering_to_resume(task_.model, *stored, recipe.norms);
  recipe.norms = lowering.norms;
  recipe.logic = lowering.logic;
  return recipe;
}

/// The first remedy that applies to the last attempt, if any does.
std::optional<Recipe> Pipeline::fallback_from(Recipe recipe) {
  const bool is_troubled = result_.status == Status::numerical_trouble;
  if (const auto unmet = std::exchange(unmet_, std::nullopt)) {
    log_.line(unmet->cuts         ? "The engine fails too often; starting again with a general one."
              : unmet->all_images ? "A plugin may tell symmetric points apart; starting again with all of them."
                                  : "A plugin uses variables that presolve removed; starting again with them.");
    recipe.needs = recipe.needs | *unmet;
    if (has_p_norms()) recipe.norms.may_absorb = configuration_.power_preference(recipe.needs).may_absorb;
  } else if (is_troubled && has_p_norms()) {
    log_.line("The cutting planes did not settle the problem; solving its reformulation.");
    recipe.norms = {power::Method::reformulation};
  } else if (is_troubled && form_->power().native_cones > 0 && settings_.power_cones == power::Cones::automatic) {
    log_.line("The power cones did not settle the problem; solving with second-order cones in their place.");
    recipe.norms.cones = power::Cones::second_order;
  } else if (is_troubled && recipe.presolves && result_.nodes <= most_nodes_before_another_try) {
    log_.line("The result is not accurate enough; solving again without presolve.");  // postsolve can magnify an error
    recipe.presolves = false;
  } else if ((is_troubled || result_.status == Status::unbounded) && recipe.horizon < infinity) {
    recipe.horizon = next_horizon(recipe.horizon);
    recipe.presolves = settings_.presolve;
  } else {
    return std::nullopt;
  }
  return recipe;
}

/// A tree might never end if it runs off, so the relaxation must stay within the horizon.
double Pipeline::next_horizon(double beyond) {
  const Problem& whole = form_->problem();
  const auto holds_relaxation = [&](double horizon) {
    if (whole.num_integers() == 0) return true;
    Problem relaxation = without_logic(without_far_sides(whole, horizon));
    relaxation.integer.assign(relaxation.num_columns(), false);
    const SubproblemResult relaxed = subproblems()(relaxation, {});
    if (relaxed.x.empty()) return relaxed.finished;
    return std::isfinite(relaxed.bound) &&
           worst_violation(without_logic(whole), relaxed.x, Integrality::relaxed).amount <=
               settings_.feasibility_tolerance;
  };
  for (const double horizon : horizons_of(whole)) {
    if (horizon <= beyond || !holds_relaxation(horizon)) continue;
    log_.line(fmt::format("Bounds and sides from {:g} up are left out while they do not bind.", horizon));
    return horizon;
  }
  return infinity;
}

/// Returns false if no other recipe could add to the result.
bool Pipeline::attempt(Recipe& recipe) {
  Start start{.cutoff = cutoff(), .debug_solution = task_.debug_solution ? &*task_.debug_solution : nullptr};
  FormulationPointer formulation;
  try {
    if ((!form_ || lowered_for_ != recipe.norms) && !lower(recipe)) return false;
    if (!std::exchange(has_searched_, true) && trusts_checkpoint_ &&
        checkpoints_.can_resume_tree(*form_, recipe.needs)) {
      start.frontier = &task_.resumption->state.frontier;
      log_.line(fmt::format("Resuming with {} open nodes.", start.frontier->open.size()));
      formulation = prepare_as_stored(*form_, *task_.resumption->state.reduction, recipe);
    } else {
      if (trusts_checkpoint_) known_bound_ = std::max(known_bound_, task_.resumption->state.bound());
      formulation = prepare(*form_, recipe, environment_, start.debug_solution);
    }
  } catch (const Stopped&) {
    const bcc::Formulation nothing(*form_, nullptr, {}, recipe.needs);
    Search idle(nothing, environment_, services_, {.points = result_.pool, .cutoff = cutoff()});
    announce(idle.incumbent(), -infinity);
    conclude(cut_short({}), idle.incumbent());
    return false;
  }
  start.known_bound = known_bound_;
  start.may_restart = recipe.presolves && start.frontier == nullptr;
  search_with_restarts(std::move(formulation), std::move(start));
  return true;
}

/// Makes the conic form, and finds the recipe's first horizon. Returns false if that settles the solve.
bool Pipeline::lower(Recipe& recipe) {
  const bcc::Stopwatch stopwatch;
  const bool is_first = !form_;
  unboundedness_.reset();
  lowered_for_ = recipe.norms;
  form_.emplace(
      task_.model, integrality(), [this] { return limits_.should_stop(); }, recipe.norms, limits_.memory(),
      recipe.logic);
  if (is_first) {  // a model that is refused leaves no log
    log_.line(fmt::format("conecut {}", version()));
    log_.model(task_.model);
    log_.convexified(form_->convexified());
  }
  if (!task_.model.extensions().empty()) {
    result_.stats.phases["conic_form"] += stopwatch.seconds();
    log_.sizes("Conic form", form_->problem());
    log_.power(form_->power());
  }
  if (!form_->is_complete()) {
    result_.status = cut_short({}).limit.value_or(Status::interrupted);
    if (result_.x.empty()) result_.bound = -task_.model.objective_sign() * infinity;
    return false;
  }
  if (is_first) {
    recall_what_is_known();
    log_.ranges(form_->problem(), task_.model);
  }
  if (has_p_norms() || task_.has_handlers()) return true;

  unboundedness_.emplace(*form_, limits_, settings_.feasibility_tolerance);
  if (std::vector<double> x = unboundedness_->find_point(subproblems()); !x.empty()) {
    result_.pool = {{task_.model.objective(x), x}};
    result_.x = std::move(x);
    give_up_bound(Status::unbounded);
    return false;
  }
  recipe.horizon = next_horizon(0.0);
  return true;
}

/// Takes the points and bounds of the user's start, of the last solve, and of the checkpoint.
void Pipeline::recall_what_is_known() {
  const auto passes = [this](const Solution& point) {
    return std::ssize(point.x) == task_.model.num_variables() &&
           form_->violation(point.x) <= settings_.feasibility_tolerance;
  };
  if (task_.start) take_start(*task_.start);
  if (!task_.advice.hints.empty() && form_->problem().num_integers() > 0) take_start(task_.advice.hints);
  if (const History& history = task_.history; form_->problem().num_integers() > 0 && history.serves(task_.model)) {
    known_bound_ = history.bound_for(task_.model, settings_.feasibility_tolerance);
    std::ranges::copy_if(history.points(), std::back_inserter(result_.pool), passes);
    if (result_.pool.empty() && !history.points().empty()) take_start(history.points().front().x, !history.was_quick());
  }
  if (!task_.resumption) return;
  const std::vector<Solution>& points = task_.resumption->state.points;
  // A tree that was pruned by a point is worth no more than that point. Earlier releases checked rows less strictly.
  trusts_checkpoint_ = points.empty() || passes(points.front());
  result_.pool.insert(result_.pool.end(), points.begin(), points.end());
  if (trusts_checkpoint_) return;
  log_.line("The checkpoint's best point fails the check, so the search starts again from near it.");
  take_start(points.front().x);
}

void Pipeline::take_start(std::vector<double> start, bool may_change_integers) {
  start.resize(task_.model.num_variables(), std::nan(""));
  const bcc::Stopwatch stopwatch;
  std::optional<ConicForm> reformulated;  // cutting planes would be slow to find a point
  if (has_p_norms()) reformulated.emplace(task_.model, integrality());
  std::vector<double> x = point_from_start(reformulated ? *reformulated : *form_, start,
                                           settings_.feasibility_tolerance, subproblems(), may_change_integers);
  result_.stats.phases["start"] += stopwatch.seconds();
  log_.line(x.empty() ? "The start is ignored: no feasible point was found near it." : "The start gave an incumbent.");
  if (!x.empty()) result_.pool.push_back({task_.model.objective(x), std::move(x)});
}

void Pipeline::search_with_restarts(FormulationPointer formulation, Start start) {
  for (int restarts = 0;; ++restarts) {
    if (formulation->is_infeasible())
      log_.line(result_.pool.empty() ? "Presolve proved the model infeasible." : "Presolve found no better point.");
    start.points = result_.pool;
    start.may_restart = start.may_restart && restarts < settings_.restarts;
    FormulationPointer next;
    {
      Search search(*formulation, environment_, services_, start);
      const bcc::Incumbent& incumbent = search.incumbent();
      if (trusts_checkpoint_) require_point_of(*task_.resumption, incumbent.objective());
      announce(incumbent, start.earlier.bound);
      checkpoints_.begin_search(*formulation, start.frontier != nullptr);
      try {
        start.earlier = search.run(observers());
        announce(incumbent, start.earlier.bound);
        if (bcc::Tree* tree = search.tree()) {
          usage_ += tree->usage();
          if (checkpoints_.are_wanted() && !start.earlier.restart) checkpoints_.end_tree(tree->frontier());
        }
        if (!start.earlier.restart) {
          search.announce_end(start.earlier);
          return conclude(start.earlier, incumbent);
        }
        search.announce_restart();
        log_.line("Restarting, since many integers are fixed.");
        next = prepare_again(*formulation, *std::exchange(start.earlier.restart, std::nullopt), environment_);
      } catch (const Stopped&) {
        search.announce_end(start.earlier);
        return conclude(cut_short(std::move(start.earlier)), incumbent);
      } catch (...) {
        // After a demand this is the end of the plugin's call, in whatever form its language gave that.
        if (!unmet_) throw;
        search.announce_restart();
        return conclude({.bound = start.earlier.bound, .nodes = start.earlier.nodes}, incumbent);
      }
      result_.pool = incumbent.pool();
    }
    formulation = std::move(next);
  }
}

SolveSubproblem Pipeline::subproblems() {
  return [this](const Problem& problem, const SubproblemRequest& request) {
    std::int64_t work = 0;
    Configuration configuration = Configuration::within(task_.options);
    configuration.settings.presolve = true;  // these solves come before any bound, and only ever give checked points
    return solve_subproblem(problem, request, std::move(configuration), limits_, result_.stats, work);
  };
}

bcc::Observers Pipeline::observers() {
  const auto observer = [this](const Event& event) {
    log_.progress(event);
    notify(event);
  };
  bcc::Observers all{observer, task_.on_progress || task_.stop_when, &callbacks_};
  if (!checkpoints_.are_wanted()) return all;
  all.checkpoint_is_due = [this] { return checkpoints_.is_due(); };
  all.save_checkpoint = [this](bcc::Frontier frontier, const bcc::Incumbent& incumbent) {
    checkpoints_.save(std::move(frontier), incumbent.pool());
  };
  return all;
}

/// For a point that no tree has told of.
void Pipeline::announce(const bcc::Incumbent& incumbent, double bound) {
  if (incumbent.objective() >= announced_) return;
  const double sign = task_.model.objective_sign();
  notify({.objective = sign * incumbent.objective(),
          .bound = sign * std::min(bound, incumbent.objective()),
          .x = incumbent.x(),
          .seconds = limits_.seconds()});
}

void Pipeline::notify(const Event& event) {
  if (event.kind == Event::Kind::incumbent) {
    announced_ = task_.model.objective_sign() * event.objective.value_or(0.0);
    if (task_.on_incumbent) task_.on_incumbent(event);
    if (meets_target(announced_)) stop_ = true;
  }
  if (task_.on_progress) task_.on_progress(event);
  if (task_.stop_when && task_.stop_when(event)) stop_ = true;
}

/// For a limit that was reached while a step was being set up.
bcc::Conclusion Pipeline::cut_short(bcc::Conclusion so_far) {
  stopped_in_set_up_ = true;
  so_far.limit = limits_.reached().value_or(Status::interrupted);
  if (trusts_checkpoint_) so_far.bound = std::max(so_far.bound, task_.resumption->state.bound());
  return so_far;
}

void Pipeline::conclude(const bcc::Conclusion& conclusion, const bcc::Incumbent& incumbent) {
  const double sign = task_.model.objective_sign();
  result_.status = status_of(conclusion, incumbent, cutoff());
  if (result_.status == Status::interrupted && meets_target(incumbent.objective())) result_.status = Status::target;
  result_.nodes += conclusion.nodes;
  result_.x = incumbent.x();
  result_.pool = incumbent.pool();
  for (Solution& point : result_.pool) point.objective = sign * point.objective + 0.0;
  // Adding zero turns the -0 of a maximisation into 0.
  result_.bound =
      sign * (conclusion.unbounded ? -infinity : std::min({conclusion.bound, incumbent.objective(), cutoff()})) + 0.0;
  result_.objective.reset();
  if (incumbent.exists() && !conclusion.unbounded) result_.objective = sign * incumbent.objective() + 0.0;
  result_.gap = relative_gap(result_.objective, result_.bound);
  if (conclusion.nodes == 0) result_.stats.root_bound = result_.bound;
}

void Pipeline::give_up_bound(Status status) {
  result_.status = status;
  if (status == Status::unbounded) result_.objective.reset();
  result_.bound = -task_.model.objective_sign() * infinity;
  result_.gap = infinity;
}

/// A search may end with a bound on a model that has none.
void Pipeline::doubt_bound() {
  const double size = std::max(1.0, std::abs(result_.objective.value_or(0.0)));
  if (result_.status == Status::optimal && form_->added_cost(result_.x) > largest_share_of_rounding * size) {
    log_.line("The optimum rests on the change that made the objective convex; the model may be unbounded.");
    give_up_bound(Status::numerical_trouble);
  }
  if (unboundedness_ && result_.status != Status::unbounded) {
    if (unboundedness_->holds_from(result_.x, result_.status != Status::numerical_trouble)) {
      give_up_bound(Status::unbounded);
    } else if (unboundedness_->is_likely() && std::isfinite(result_.bound)) {
      log_.line("The objective improves without end from some points, which were neither found nor ruled out.");
      give_up_bound(is_decided(result_.status) ? Status::numerical_trouble : result_.status);
    }
  }
  if (result_.status == Status::unbounded && task_.has_handlers()) {
    throw ModelError(
        "the model is unbounded without its lazy constraints or handlers, which see only points: bound its objective");
  }
}

Result Pipeline::report() {
  Stats& stats = result_.stats;
  if (settings_.duals && !task_.has_handlers()) {
    const bcc::Stopwatch stopwatch;
    // After a stop on request, a small model still has time for its duals.
    const double grace = stop_ ? seconds_for_last_duals : 0.0;
    result_.duals = duals_for(task_.model, result_, integrality(),
                              [&] { return limits_.should_stop() && stopwatch.seconds() >= grace; });
    stats.phases["duals"] = stopwatch.seconds();
  }
  if (!result_.x.empty()) stats.violation = form_->violation(result_.x);
  checkpoints_.finish(result_, task_.resumption && stopped_in_set_up_ && result_.nodes == 0);

  result_.seconds = limits_.seconds();
  double unclaimed = result_.seconds;
  for (const auto& [phase, seconds] : stats.phases) unclaimed -= seconds;
  stats.phases[result_.nodes > 0 ? "tree" : "postsolve"] += std::max(unclaimed, 0.0);
  if (usage_.helping > 0.0) {
    const double all = settings_.threads * result_.seconds, absent = all - result_.seconds - usage_.helping;
    stats.threads = {settings_.threads, (absent + usage_.idle) / all, usage_.synchronising / all};
  }
  if (task_.certificate.empty()) log_.summary(result_);  // otherwise the proof has the last word
  return std::move(result_);
}

}  // namespace

Result solve_task(const Task& task, std::atomic<bool>& stop, std::function<bool()> fault) {
  return Pipeline(task, stop, std::move(fault)).run();
}

}  // namespace conecut
