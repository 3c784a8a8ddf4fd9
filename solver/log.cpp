#include "solver/log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "cones/logic.hpp"
#include "proof/safe_bound.hpp"

namespace conecut {
namespace {

constexpr int rows_per_heading = 25;
constexpr double shortest_interval = 1.0;  // seconds
constexpr double longest_interval = 30.0;
constexpr double interval_share = 0.1;  // of the time so far
constexpr double widest_range = 1e9;
constexpr double largest_shown_gap = 99.0;

/// Of the finite magnitudes other than zero.
struct Range {
  void add(double value) {
    if (value == 0.0 || std::isinf(value)) return;
    least = std::min(least, std::abs(value));
    largest = std::max(largest, std::abs(value));
  }
  bool is_extreme() const { return largest >= widest_range * std::min(least, 1.0); }

  double least = infinity;
  double largest = 0.0;
};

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
                   logic > 0 ? fmt::format("{} logical constraints, ", logic) : "",
                   problem.rows.nonzeros() + problem.cone_rows.nonzeros()));
}

void Log::ranges(const Problem& problem) const {
  if (!sink_) return;
  Range coefficients, costs, sides;
  for (const SparseRows* rows : {&problem.rows, &problem.cone_rows}) {
    for (int i = 0; i < rows->size(); ++i) {
      for (const Entry& term : (*rows)[i]) coefficients.add(term.value);
    }
  }
  for (const double cost : problem.cost) costs.add(cost);
  for (const auto* list :
       {&problem.lower, &problem.upper, &problem.row_lower, &problem.row_upper, &problem.cone_offset}) {
    for (const double side : *list) sides.add(side);
  }
  for (const auto& [range, what] :
       {std::pair(coefficients, "coefficients"), std::pair(costs, "costs"), std::pair(sides, "bounds and sides")}) {
    if (!range.is_extreme()) continue;
    line(fmt::format("Warning: the {} range from {:.0e} to {:.0e}, which may cost time and accuracy.", what,
                     range.least, range.largest));
  }
}

void Log::progress(const Event& event) {
  if (!sink_) return;
  const double seconds = limits_.seconds();
  const bool is_incumbent = event.kind == Event::Kind::incumbent;
  if (!is_incumbent && seconds < next_row_seconds_) return;
  if (!is_incumbent)
    next_row_seconds_ = seconds + std::clamp(interval_share * seconds, shortest_interval, longest_interval);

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
  for (const auto& [phase, seconds] : stats.phases) {
    line(fmt::format("  {:<22}{:>9.3f}s{:>6.0f}%", phase, seconds, 100.0 * seconds / result.seconds));
  }
  if (stats.plugins.empty()) return;
  line(fmt::format("{:<24}{:>10}{:>10}{:>10}", "Plugin", "Time", "Calls", "Found"));
  for (const auto& [name, plugin] : stats.plugins) {
    line(fmt::format("  {:<22}{:>9.3f}s{:>10}{:>10}", name, plugin.seconds, plugin.calls, plugin.found));
  }
}

}  // namespace conecut
