#include "solver/log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include <functional>
#include <tuple>
#include "cones/logic.hpp"
#include "model/size.hpp"
#include "proof/safe_bound.hpp"

namespace conecut {
namespace {

constexpr int rows_per_heading = 25;
constexpr double shortest_interval = 1.0;  // seconds
constexpr double longest_interval = 30.0;
constexpr double interval_share = 0.1;  // of the time so far
constexpr double interval_of_incumbents = 0.25;
constexpr double least_shown_share = 0.01;  // of the time, for a phase, and for a plugin that found nothing
constexpr double widest_range = 1e9;
constexpr double largest_shown_gap = 99.0;

/// Where a number of the conic form stands.
struct Location {
  enum class Kind { row, cone_row, variable };

  std::string in(const Problem& problem, const Model& model) const {
    const auto named = [](const char* noun, int number, const std::string& name) {
      return name.empty() ? fmt::format("{} {}", noun, number) : fmt::format("{} '{}'", noun, name);
    };
    if (kind == Kind::variable && index < model.num_variables())
      return named("variable", index, model.name(model.variable(index)));
    if (kind == Kind::row && index < model.problem().num_rows()) return named("row", index, model.row_name(index));
    if (kind != Kind::cone_row || index >= model.problem().cone_rows.size())
      return "a quadratic, p-norm or logical constraint";
    return named(
        "cone",
        static_cast<int>(std::ranges::upper_bound(problem.cones, index, {}, &Cone::start) - problem.cones.begin()) - 1,
        {});
  }

  Kind kind = Kind::row;
  int index = 0;
};

/// Of the finite magnitudes other than zero.
struct Range {
  void add(double value, Location place) {
    const double size = std::abs(value);
    if (size == 0.0 || size == infinity) return;
    if (size < least) std::tie(least, of_least) = std::pair(size, place);
    if (size > largest) std::tie(largest, of_largest) = std::pair(size, place);
  }
  bool is_extreme() const { return largest >= widest_range * std::min(least, 1.0); }

  double least = infinity;
  double largest = 0.0;
  Location of_least, of_largest;
};

/// The names of a map, by falling seconds.
std::vector<std::string> by_time(const auto& entries, auto seconds_of) {
  std::vector<std::string> names;
  names.reserve(entries.size());
  for (const auto& entry : entries) names.push_back(entry.first);
  std::ranges::stable_sort(names, std::greater(),
                           [&](const std::string& name) { return std::invoke(seconds_of, entries.at(name)); });
  return names;
}

std::string value_text(std::optional<double> value) {
  return value && std::isfinite(*value) ? fmt::format("{:.9g}", *value) : "-";
}

std::string gap_text(double gap) { return gap <= largest_shown_gap ? fmt::format("{:.2f}%", 100.0 * gap) : "-"; }

}  // namespace

void Log::line(std::string_view text) const {
  if (sink_) sink_(text);
}

void Log::model(const Model& model) const {
  sizes("Model", model.problem());
  const Extensions& extensions = model.extensions();
  std::string more;
  for (const auto& [count, what] :
       {std::pair(extensions.objective_products.size(), "products in the objective"),
        std::pair(extensions.quadratic_rows.size(), "quadratic rows"), std::pair(extensions.norms.size(), "p-norms"),
        std::pair(extensions.power_cones.size(), "power cones"), std::pair(extensions.indicators.size(), "indicators"),
        std::pair(extensions.indicator_cones.size(), "indicator cones"),
        std::pair(extensions.sets.size(), "ordered sets"),
        std::pair(extensions.semicontinuous.size(), "semi-continuous variables")}) {
    if (count > 0) more += fmt::format("{}{} {}", more.empty() ? "" : ", ", count, what);
  }
  if (!more.empty()) line(fmt::format("{:<11}{}", "", more));
}

void Log::power(const power::Lowered& lowered) const {
  if (lowered.method == power::Method::cutting_planes)
    line(fmt::format("Norms left to cutting planes: {}", lowered.cones));
  if (lowered.method != power::Method::cutting_planes && lowered.cones > 0)
    line(fmt::format("Cells in towers of variables: {}", lowered.cones));
  if (!lowered.is_exact) line("An exponent is irrational, so its cones enclose the true one, which checks each point.");
}

void Log::convexified(const lowering::Convexified& functions) const {
  std::string subject = functions.objective ? "the objective" : "";
  if (functions.rows > 0) {
    subject += fmt::format("{}{} of the quadratic rows", subject.empty() ? "" : " and ", functions.rows);
  }
  if (subject.empty()) return;
  line(fmt::format("Warning: the matrix of {} is semidefinite only up to rounding.", subject));
  line(fmt::format("It was made convex by a relative change of {:.1e}, and the bound is for the changed matrix.",
                   functions.largest_change));
}

void Log::perspectives(const presolve::perspective::Finds& finds) const {
  if (finds.cones == 0) return;
  line(fmt::format("Perspectives: cones strengthened: {}, sums of squares taken apart: {}", finds.cones, finds.sums));
}

void Log::sizes(std::string_view title, const Problem& problem) const {
  if (!sink_) return;
  const auto logic = std::ranges::count_if(problem.cones, [&](const Cone& cone) {
    const std::optional<LogicView> view = as_logic(problem, cone);
    return view && view->is_enforced();
  });
  line(fmt::format("{:<11}{} variables ({} integer), {} rows, {} cones, {}{} nonzeros", title, problem.num_columns(),
                   problem.num_integers(), problem.num_rows(),
                   problem.num_cones() - std::ranges::count_if(problem.cones, is_logic),
                   logic > 0 ? fmt::format("{} logical constraints, ", logic) : "", nonzeros_of(problem)));
}

void Log::ranges(const Problem& problem, const Model& model) const {
  if (!sink_) return;
  Range coefficients, costs, sides;
  for (int i = 0; i < problem.num_rows(); ++i) {
    const Location place{Location::Kind::row, i};
    for (const Entry& term : problem.rows[i]) coefficients.add(term.value, place);
    for (const double side : {problem.row_lower[i], problem.row_upper[i]}) sides.add(side, place);
  }
  for (int i = 0; i < problem.cone_rows.size(); ++i) {
    const Location place{Location::Kind::cone_row, i};
    for (const Entry& term : problem.cone_rows[i]) coefficients.add(term.value, place);
    sides.add(problem.cone_offset[i], place);
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    const Location place{Location::Kind::variable, j};
    costs.add(problem.cost[j], place);
    for (const double bound : {problem.lower[j], problem.upper[j]}) sides.add(bound, place);
  }
  for (const auto& [range, what] :
       {std::pair(coefficients, "coefficients"), std::pair(costs, "costs"), std::pair(sides, "bounds and sides")}) {
    if (!range.is_extreme()) continue;
    line(fmt::format("Warning: the {} range from {:.0e} to {:.0e}, which may cost time and accuracy.", what,
                     range.least, range.largest));
    line(fmt::format("The least is in {}, and the largest in {}.", range.of_least.in(problem, model),
                     range.of_largest.in(problem, model)));
  }
}

void Log::progress(const Event& event) {
  if (!sink_) return;
  const double seconds = limits_.seconds();
  has_news_ = has_news_ || event.kind == Event::Kind::incumbent;
  const bool is_due = event.kind == Event::Kind::node_done && seconds >= next_row_seconds_;
  if (!is_due && !(has_news_ && seconds >= next_incumbent_seconds_)) return;
  if (is_due) next_row_seconds_ = seconds + std::clamp(interval_share * seconds, shortest_interval, longest_interval);
  const bool is_incumbent = std::exchange(has_news_, false);
  if (is_incumbent) next_incumbent_seconds_ = seconds + interval_of_incumbents;

  const auto row = [this](const auto&... cells) {
    line(fmt::format("{:1}{:>10}{:>10}{:>18}{:>18}{:>10}{:>10}", cells...));
  };
  if (rows_++ % rows_per_heading == 0) {
    line("");
    row("", "Nodes", "Open", "Incumbent", "Bound", "Gap", "Time");
  }
  row(is_incumbent ? "*" : "", event.nodes, event.open_nodes, value_text(event.objective), value_text(event.bound),
      gap_text(relative_gap(event.objective, event.bound)), fmt::format("{:.2f}s", seconds));
}

void Log::summary(const Result& result) const {
  if (!sink_) return;
  const Stats& stats = result.stats;
  line("");
  line(fmt::format("Status     {}", to_string(result.status)));
  line(fmt::format("Objective  {}", value_text(result.objective)));
  line(fmt::format("Bound      {}", value_text(result.bound)));
  line(fmt::format("Gap        {}", gap_text(result.gap)));
  if (stats.violation) line(fmt::format("Violation  {:.1e}", *stats.violation));
  if (stats.assumed_bounds > 0) {
    line(fmt::format(
        "Assumed    for {} bounds, that variables without limits go at most {:g} times as far as in the relaxation",
        stats.assumed_bounds, proof::reach));
  }
  line(fmt::format("Nodes      {}", result.nodes));
  line(fmt::format("IPM        {} solves, {} iterations", stats.ipm_solves, stats.ipm_iterations));
  if (const WarmStartStats& starts = stats.warm_starts; starts.warm > 0) {
    line(fmt::format("Starts     {} warm, {} cold, {} settled by rounding LPs in {:.3f}s", starts.warm, starts.cold,
                     starts.infeasible_at_once + starts.cutoff_at_once + starts.optimal_at_once, starts.lp_seconds));
  }
  if (stats.lp_iterations > 0) line(fmt::format("Simplex    {} iterations", stats.lp_iterations));
  if (const ThreadStats& threads = stats.threads; threads.count > 1) {
    line(fmt::format("Threads    {}, {:.1f}% idle, {:.1f}% synchronising", threads.count, 100.0 * threads.idle_share,
                     100.0 * threads.synchronisation_share));
  }
  line(fmt::format("Time       {:.3f}s", result.seconds));
  for (const std::string& phase : by_time(stats.phases, std::identity())) {
    const double seconds = stats.phases.at(phase);
    if (seconds >= least_shown_share * result.seconds)
      line(fmt::format("  {:<22}{:>9.3f}s{:>6.0f}%", phase, seconds, 100.0 * seconds / result.seconds));
  }
  bool has_heading = false;
  for (const std::string& name : by_time(stats.plugins, &PluginStats::seconds)) {
    const PluginStats& plugin = stats.plugins.at(name);
    if (plugin.found == 0 && plugin.seconds < least_shown_share * result.seconds) continue;
    if (!std::exchange(has_heading, true))
      line(fmt::format("{:<24}{:>10}{:>10}{:>10}", "Plugin", "Time", "Calls", "Found"));
    line(fmt::format("  {:<22}{:>9.3f}s{:>10}{:>10}", name, plugin.seconds, plugin.calls, plugin.found));
  }
}

}  // namespace conecut
