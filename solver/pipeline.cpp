#include "solver/pipeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "bcc/plugins/accounts.hpp"
#include "bcc/tree/tree.hpp"
#include "conecut/version.hpp"
#include "presolve/lattice/reformulation.hpp"
#include "relaxations/cardinality/form.hpp"
#include "relaxations/continuous_solve.hpp"
#include "solver/core_options.hpp"
#include "solver/debug_solution.hpp"
#include "solver/duals/duals.hpp"
#include "solver/far_sides.hpp"
#include "solver/lazy_constraints.hpp"
#include "solver/start.hpp"
#include "solver/subproblem.hpp"
#include "solver/verdict.hpp"

namespace conecut {
namespace {

constexpr std::int64_t most_nodes_before_another_try = 100;
constexpr double seconds_for_last_duals = 0.5;

}  // namespace

Pipeline::Pipeline(const Task& task, std::atomic<bool>& stop)
    : task_(task),
      stop_(stop),
      options_(under_mode(task.options)),
      limits_(options_.number("time_limit"), stop, options_.number("memory_limit")),
      settings_(search_settings(options_)),
      log_sink_(task.log ? LogSink([this](std::string_view line) {
        const std::scoped_lock lock(callbacks_);
        task_.log(line);
      })
                         : LogSink()),
      log_(log_sink_, limits_),
      checkpoints_(task, limits_, log_) {
  settings_.fault = task.fault;
  if (task.plugins.needs_user_variables() || task.lazy_constraints) settings_.use_cardinality = false;
}

Result Pipeline::run() {
  power::Preference preference =
      power_preference(options_, task_.plugins.needs_user_variables() || task_.lazy_constraints);
  if (task_.resumption) preference = preference_to_resume(task_.model, task_.resumption->state, preference);
  solve_form(preference);
  if (result_.status == Status::numerical_trouble && lacks_norms()) {
    log_.line("The cutting planes did not settle the problem; solving its reformulation.");
    solve_form({power::Method::reformulation});
  }
  if (rests_on_rounding(*form_, result_)) {
    log_.line("The optimum rests on the change that made the objective convex; the model may be unbounded.");
    result_.status = Status::numerical_trouble;
    result_.bound = -task_.model.objective_sign() * infinity;
    result_.gap = infinity;
  }
  const double seconds_left = std::max(options_.number("time_limit") - limits_.seconds(), 0.0);
  if (unboundedness_ && result_.status != Status::unbounded &&
      unboundedness_->holds_from(result_.x, result_.status != Status::numerical_trouble, seconds_left)) {
    conclude_unbounded();
  }
  if (unboundedness_ && unboundedness_->is_likely() && std::isfinite(result_.bound)) {
    log_.line("The objective improves without end from some points, which were neither found nor ruled out.");
    if (result_.status == Status::optimal) result_.status = Status::numerical_trouble;
    result_.bound = -task_.model.objective_sign() * infinity;
    result_.gap = infinity;
  }
  if (result_.status == Status::unbounded && task_.lazy_constraints) {
    throw ModelError("the model is unbounded without its lazy constraints, which see only points: bound its objective");
  }
  if (options_.text("duals") == "on" && !task_.lazy_constraints) {
    const bcc::Stopwatch stopwatch;
    // After a stop on request, a small model still has time for its duals.
    const double grace = result_.status == Status::interrupted ? seconds_for_last_duals : 0.0;
    result_.duals = duals_for(task_.model, result_, integrality(),
                              [&] { return limits_.should_stop() && stopwatch.seconds() >= grace; });
    result_.stats.phases["duals"] = stopwatch.seconds();
  }
  if (!result_.x.empty()) result_.stats.violation = form_->violation(result_.x);
  checkpoints_.finish(result_, task_.resumption && stopped_in_set_up_ && result_.nodes == 0);
  close_accounts();
  log_.summary(result_);
  return std::move(result_);
}

void Pipeline::solve_form(const power::Preference& preference) {
  const bcc::Stopwatch stopwatch;
  const bool is_first = !form_;
  unboundedness_.reset();
  horizon_ = 0.0;
  form_.emplace(
      task_.model, integrality(), [this] { return limits_.should_stop(); }, preference, limits_.memory());
  if (is_first) {  // a model that is refused leaves no log
    log_.line(fmt::format("conecut {}", version()));
    log_.model(task_.model);
    log_.convexified(form_->convexified());
  }
  settings_.power_method = form_->power().method;
  if (!task_.model.extensions().empty()) {
    result_.stats.phases["conic_form"] += stopwatch.seconds();
    log_.sizes("Conic form", original());
    log_.power(form_->power());
  }
  if (!form_->is_complete()) {
    result_.status = cut_short({}).limit.value_or(Status::interrupted);
    if (result_.x.empty()) result_.bound = -task_.model.objective_sign() * infinity;
    return;
  }
  try {
    solve_whole_form(is_first);
  } catch (const Stopped&) {
    const presolve::Result nothing;
    const bcc::Incumbent incumbent = incumbent_for(nothing);
    announce(incumbent, -infinity);
    conclude(cut_short({}), incumbent);
  }
}

/// For a limit that was reached while a step was being set up.
bcc::Conclusion Pipeline::cut_short(bcc::Conclusion so_far) {
  stopped_in_set_up_ = true;
  so_far.limit = limits_.reached().value_or(Status::interrupted);
  so_far.restart.reset();
  if (trusts_checkpoint_) so_far.bound = std::max(so_far.bound, task_.resumption->state.bound());
  return so_far;
}

void Pipeline::solve_whole_form(bool is_first) {
  if (is_first) {
    if (task_.start) take_start(*task_.start);
    if (original().num_integers() > 0 && task_.history.serves(task_.model)) recall_history();
    if (task_.resumption) recall_checkpoint();
  }
  horizons_ = is_partial() ? std::vector<double>() : horizons_of(original());
  look_as_far_as(horizons_.empty() ? infinity : horizons_.front());
  if (is_first) log_.ranges(original(), natural_.has_value());
  if (!is_partial()) {
    unboundedness_.emplace(*form_, limits_, settings_.feasibility_tolerance);
    if (std::vector<double> x = unboundedness_->find_point(subproblems()); !x.empty()) {
      result_.pool = {{task_.model.objective(x), x}};
      result_.x = std::move(x);
      return conclude_unbounded();
    }
  }
  if (is_first && trusts_checkpoint_ && checkpoints_.can_resume_tree(*form_)) {
    const checkpoint::Reduction& reduction = *task_.resumption->state.reduction;
    presolve::Result presolved;
    presolved.problem = reduction.problem;
    presolved.postsolve = reduction.postsolve;
    must_resume_tree_ = true;
    return attempt(std::move(presolved), false);
  }
  if (trusts_checkpoint_) settings_.known_bound = std::max(settings_.known_bound, task_.resumption->state.bound());
  for (const double horizon : horizons_) {
    look_as_far_as(horizon);
    if (!may_stay_within_horizon()) continue;
    log_.line(fmt::format("Bounds and sides from {:g} up are left out while they do not bind.", horizon));
    solve_with_fallbacks();
    if (result_.status != Status::unbounded && result_.status != Status::numerical_trouble) return;
  }
  look_as_far_as(infinity);
  solve_with_fallbacks();
}

void Pipeline::look_as_far_as(double horizon) {
  if (std::exchange(horizon_, horizon) == horizon) return;
  near_.reset();
  natural_.reset();
  if (horizon < infinity) {
    limits_.check().will_copy(original());
    near_ = without_far_sides(original(), horizon);
  }
  natural_ = presolve::in_natural_units(working(), limits_.check());
}

/// A tree might never end if it runs off, so its relaxation is tried first.
bool Pipeline::may_stay_within_horizon() {
  if (original().num_integers() == 0) return true;
  Problem relaxation = working();
  relaxation.integer.assign(relaxation.num_columns(), false);
  const SubproblemResult relaxed = subproblems()(relaxation, {});
  if (relaxed.x.empty()) return relaxed.finished;
  return std::isfinite(relaxed.bound) &&
         worst_violation(original(), relaxed.x, Integrality::relaxed).amount <= settings_.feasibility_tolerance;
}

void Pipeline::solve_with_fallbacks() {
  const bool with_presolve = options_.text("presolve") == "on";
  attempt(first_presolve(with_presolve), with_presolve);
  // Postsolve can magnify an error. Another try is cheap unless the first grew a tree.
  const bool is_cheap = result_.nodes <= most_nodes_before_another_try;
  if (with_presolve && result_.status == Status::numerical_trouble && is_cheap && !lacks_norms()) {
    log_.line("The result is not accurate enough; solving again without presolve.");
    attempt(first_presolve(false), false);
  }
}

void Pipeline::recall_checkpoint() {
  const std::vector<Solution>& points = task_.resumption->state.points;
  // A tree that was pruned by a point is worth no more than that point. Earlier releases checked rows less strictly.
  trusts_checkpoint_ = points.empty() || form_->violation(points.front().x) <= settings_.feasibility_tolerance;
  result_.pool.insert(result_.pool.end(), points.begin(), points.end());
  if (trusts_checkpoint_) return;
  log_.line("The checkpoint's best point fails the check, so the search starts again from near it.");
  take_start(points.front().x);
}

void Pipeline::recall_history() {
  settings_.known_bound = task_.history.bound_for(task_.model, options_);
  for (const Solution& point : task_.history.points()) {
    const bool fits = std::ssize(point.x) == task_.model.num_variables();
    if (fits && form_->violation(point.x) <= settings_.feasibility_tolerance) result_.pool.push_back(point);
  }
  if (result_.pool.empty() && !task_.history.points().empty()) take_start(task_.history.points().front().x);
}

void Pipeline::take_start(std::vector<double> start) {
  start.resize(task_.model.num_variables(), std::nan(""));
  const bcc::Stopwatch stopwatch;
  std::optional<ConicForm> whole;
  if (lacks_norms()) whole.emplace(task_.model, integrality());
  std::vector<double> x =
      point_from_start(whole ? *whole : *form_, start, settings_.feasibility_tolerance, subproblems());
  result_.stats.phases["start"] += stopwatch.seconds();
  log_.line(x.empty() ? "The start is ignored: no feasible point was found near it." : "The start gave an incumbent.");
  if (!x.empty()) result_.pool.push_back({task_.model.objective(x), std::move(x)});
}

Unboundedness::Solve Pipeline::subproblems() {
  return [this](const Problem& problem, const SubproblemRequest& request) {
    std::int64_t work = 0;
    return solve_subproblem(problem, request, subproblem_options(options_), limits_, result_.stats, work);
  };
}

bcc::Incumbent Pipeline::incumbent_for(const presolve::Result& presolved) {
  bcc::Incumbent incumbent(original(), presolved.problem, presolved.postsolve, settings_);
  incumbent.judge_by(*form_, natural_);
  if (task_.lazy_constraints) {
    incumbent.check_lazily_by([this, &presolved](std::span<const double> x) {
      const std::scoped_lock lock(callbacks_);
      return violated_lazy_rows(task_.lazy_constraints, x, {task_.model, presolved.postsolve},
                                settings_.feasibility_tolerance);
    });
  }
  for (const Solution& point : result_.pool) incumbent.offer_variables(point.x);
  if (trusts_checkpoint_) require_point_of(*task_.resumption, incumbent.objective());
  return incumbent;
}

void Pipeline::attempt(presolve::Result presolved, bool may_restart) {
  bcc::Conclusion conclusion;
  for (int restarts = 0;; ++restarts) {
    bcc::Incumbent incumbent = incumbent_for(presolved);
    announce(incumbent, conclusion.bound);
    presolve::Result next;
    try {
      conclusion = solve(presolved, incumbent, conclusion, may_restart && restarts < settings_.restarts);
      if (!conclusion.restart) return conclude(conclusion, incumbent);

      log_.line("Restarting, since many integers are fixed.");
      result_.pool = incumbent.pool();
      next = run_presolve(*conclusion.restart, true);
    } catch (const Stopped&) {
      return conclude(cut_short(std::move(conclusion)), incumbent);
    }
    if (next.infeasible) {
      follow_debug_solution(task_, *form_, next, incumbent);
      conclusion.bound = conclusion.closed_bound;
      return conclude(conclusion, incumbent);
    }
    presolved.problem = std::move(next.problem);
    presolved.postsolve.append(next.postsolve);
  }
}

bcc::Conclusion Pipeline::solve(const presolve::Result& presolved, bcc::Incumbent& incumbent,
                                const bcc::Conclusion& earlier, bool may_restart) {
  const bcc::DebugSolution debug = follow_debug_solution(task_, *form_, presolved, incumbent);
  checkpoints_.end_tree(std::nullopt);
  if (presolved.infeasible) return {.bound = infinity, .limit = std::nullopt};
  // Setting up the engines would take long.
  if (const auto limit = limits_.reached(); limit && !must_resume_tree_) {
    return {.bound = earlier.bound, .limit = limit, .nodes = earlier.nodes};
  }

  const bcc::VariableMap variables(task_.model, presolved.postsolve);
  const bcc::SubproblemSolver inner = subproblem_solver(options_);
  std::vector<power::OrderCone> norms;
  for (const power::OrderCone& norm : form_->power().norms) norms.push_back(variables.to_columns(norm));
  const bcc::Context context{presolved.problem,
                             settings_,
                             limits_,
                             variables,
                             debug,
                             inner,
                             incumbent,
                             task_.log ? &log_sink_ : nullptr,
                             norms};
  if (presolved.problem.num_integers() > 0 || task_.lazy_constraints) {
    if (!must_resume_tree_) checkpoints_.begin_tree(*form_, presolved);
    return search(context, earlier, may_restart);
  }

  bcc::Conclusion conclusion = bcc::solve_continuous(context, result_.stats);
  conclusion.bound = std::min(std::max(conclusion.bound, earlier.bound), earlier.closed_bound);
  conclusion.nodes = earlier.nodes;
  announce(incumbent, conclusion.bound);
  return conclusion;
}

presolve::Result Pipeline::first_presolve(bool enabled) {
  const auto after = [](presolve::Postsolve earlier, presolve::Result presolved) {
    if (presolved.infeasible) return presolved;
    earlier.append(presolved.postsolve);
    presolved.postsolve = std::move(earlier);
    return presolved;
  };
  const auto in_units = [&](const Problem& problem, const std::optional<presolve::Rescaled>& units) {
    return units ? after(units->postsolve, run_presolve(units->problem, enabled)) : run_presolve(problem, enabled);
  };
  // It comes first, since rescaling and presolve would turn whole coefficients into rounded ones.
  const bcc::Stopwatch stopwatch;
  std::optional<presolve::Result> lattice = presolve::lattice::reformulate(working(), presolve_settings(enabled));
  result_.stats.phases["presolve"] += stopwatch.seconds();
  if (!lattice) return in_units(working(), natural_);
  if (lattice->infeasible) {
    log_.line("The constraints on the unbounded integers have no whole solution.");
    return std::move(*lattice);
  }
  log_.sizes("Lattice", lattice->problem);
  return after(lattice->postsolve,
               in_units(lattice->problem, presolve::in_natural_units(lattice->problem, limits_.check())));
}

presolve::Settings Pipeline::presolve_settings(bool enabled) {
  presolve::Settings settings;
  settings.enabled = enabled;
  settings.keep_variables_affine = task_.plugins.needs_user_variables();
  settings.keep_all_points = is_partial();
  settings.feasibility_tolerance = settings_.feasibility_tolerance;
  settings.should_stop = [this] { return limits_.should_stop(); };
  settings.check = limits_.check();
  return settings;
}

presolve::Result Pipeline::run_presolve(const Problem& problem, bool enabled) {
  const bcc::Stopwatch stopwatch;
  presolve::Settings settings = presolve_settings(enabled);
  // The cardinality engine has perspectives of its own.
  settings.wants_perspectives = [this](const Problem& reduced) {
    return options_.text("cuts.perspective") != "off" &&
           !(settings_.use_cardinality && bcc::cardinality::fits(presolve::Structure(reduced)));
  };
  presolve::Result presolved = presolve::run(problem, settings);
  log_.perspectives(presolved.perspectives);
  result_.stats.phases["presolve"] += stopwatch.seconds();
  if (presolved.infeasible) {
    log_.line(result_.pool.empty() ? "Presolve proved the model infeasible." : "Presolve found no better point.");
  } else if (enabled) {
    log_.sizes("Presolved", presolved.problem);
  }
  return presolved;
}

bcc::Conclusion Pipeline::search(const bcc::Context& context, const bcc::Conclusion& earlier, bool may_restart) {
  Options options = suited_to_engine(options_, context);
  if (is_partial()) switch_off_plugins_that_need_the_whole(options);
  bcc::PluginSet plugins = task_.plugins.instantiate(options);
  bcc::Tree tree(context, plugins, result_.stats, audience(),
                 [&] { return task_.plugins.instantiate(options, false); });
  bcc::Conclusion conclusion;
  if (std::exchange(must_resume_tree_, false)) {
    const bcc::Frontier& frontier = task_.resumption->state.frontier;
    log_.line(fmt::format("Resuming with {} open nodes.", frontier.open.size()));
    settings_.node_limit += static_cast<double>(frontier.progress.nodes);
    checkpoints_.begin_resumed_tree();
    conclusion = tree.resume(frontier);
  } else {
    conclusion = tree.search(earlier, may_restart);
  }
  if (checkpoints_.are_wanted() && !conclusion.restart) checkpoints_.end_tree(tree.frontier());
  record_accounts(plugins, result_.stats);
  usage_ += tree.usage();
  return conclusion;
}

bcc::Audience Pipeline::audience() {
  bcc::Audience audience{[this](const Event& event) {
                           log_.progress(event);
                           notify(event);
                         },
                         task_.on_progress || task_.stop_when, &callbacks_};
  if (!checkpoints_.are_wanted()) return audience;
  audience.checkpoint_is_due = [this] { return checkpoints_.is_due(); };
  audience.save_checkpoint = [this](bcc::Frontier frontier, const bcc::Incumbent& incumbent) {
    checkpoints_.save(std::move(frontier), incumbent.pool());
  };
  return audience;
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
  }
  if (task_.on_progress) task_.on_progress(event);
  if (task_.stop_when && task_.stop_when(event)) stop_ = true;
}

void Pipeline::conclude(const bcc::Conclusion& conclusion, const bcc::Incumbent& incumbent) {
  const double sign = task_.model.objective_sign();
  result_.status = status_of(conclusion, incumbent);
  result_.nodes += conclusion.nodes;
  result_.x = incumbent.x();
  result_.pool = incumbent.pool();
  for (Solution& point : result_.pool) point.objective = sign * point.objective + 0.0;
  // Adding zero turns the -0 of a maximisation into 0.
  result_.bound = sign * (conclusion.unbounded ? -infinity : std::min(conclusion.bound, incumbent.objective())) + 0.0;
  result_.objective.reset();
  if (incumbent.exists() && !conclusion.unbounded) result_.objective = sign * incumbent.objective() + 0.0;
  result_.gap = relative_gap(result_.objective, result_.bound);
  if (conclusion.nodes == 0) result_.stats.root_bound = result_.bound;
}

void Pipeline::conclude_unbounded() {
  result_.status = Status::unbounded;
  result_.objective.reset();
  result_.bound = -task_.model.objective_sign() * infinity;
  result_.gap = infinity;
}

/// Books the time that no other phase has claimed.
void Pipeline::close_accounts() {
  result_.seconds = limits_.seconds();
  double unclaimed = result_.seconds;
  for (const auto& [phase, seconds] : result_.stats.phases) unclaimed -= seconds;
  result_.stats.phases[result_.nodes > 0 ? "tree" : "postsolve"] += std::max(unclaimed, 0.0);

  if (usage_.helping == 0.0) return;
  const double all = settings_.threads * result_.seconds;
  const double absent = all - result_.seconds - usage_.helping;
  result_.stats.threads = {settings_.threads, (absent + usage_.idle) / all, usage_.synchronising / all};
}

}  // namespace conecut
