#include "certify/certify.hpp"

#include <algorithm>

#include "certify/preparation/steps.hpp"
#include "certify/search/search.hpp"

namespace conecut::certify {
namespace {

constexpr int certificate_version = 1;

/// Well beyond the point, or without one the rows' sides.
double horizon_for(const Model& model, std::span<const double> x) {
  double largest = 1e3;
  for (const double value : x) largest = std::max(largest, std::abs(value));
  for (const auto* sides : {&model.problem().row_lower, &model.problem().row_upper}) {
    for (const double side : *sides)
      largest = std::max(largest, x.empty() && std::abs(side) < 1e15 ? std::abs(side) : 0.0);
  }
  return std::pow(10.0, 3.0 + std::ceil(std::log10(largest)));
}

/// From above.
double objective_at(const Model& model, std::span<const double> x) {
  Precise sum = model.problem().cost_offset;
  for (int j = 0; j < model.num_variables(); ++j) sum.add(model.problem().cost[j], x[j]);
  for (const auto& [i, j, value] : model.extensions().objective_products) sum.add(Precise::product(value, x[i]), x[j]);
  return sum.above();
}

class Prover {
 public:
  Prover(const Model& model, const Goal& goal, const std::filesystem::path& path)
      : model_(model),
        goal_(goal),
        out_(path),
        ledger_(Statement(model, goal.is_relaxed), out_, horizon_for(model, goal.x)),
        x_(with_whole_integers(goal.x)) {}

  Outcome run() {
    out_.step("conecut-certificate") << certificate_version;
    out_.step("model") << model_.num_variables();
    if (goal_.is_relaxed) out_ << "relaxed";
    if (goal_.bound > -infinity) {
      if (goal_.bound < infinity) ledger_.assume(BoundChange::at_most(ledger_.objective(), goal_.bound));
      ledger_.set_root();
      refute_cutoff();
      if (goal_.bound < infinity) ledger_.end();
    }
    blame_plugin();
    claim();
    out_.finish();
    return std::move(outcome_);
  }

 private:
  std::vector<double> with_whole_integers(std::vector<double> x) const {
    for (std::size_t j = 0; j < x.size() && !goal_.is_relaxed; ++j)
      x[j] = model_.problem().integer[j] ? std::round(x[j]) : x[j];
    return x;
  }

  void refute_cutoff() {
    Formulation formulation(ledger_);
    bool has_integers = false;
    for (int j = 0; j < ledger_.num_columns(); ++j) has_integers = has_integers || ledger_.is_integer(j);
    attempt([&] { ledger_.round_bounds(); });
    const auto propagate = [&] { propagate_all(formulation); };
    attempt(propagate);
    attempt([&] {
      if (restate_quadratics(formulation, false)) propagate();
    });
    attempt([&] {
      if (bound_columns(formulation, goal_.should_stop)) propagate();
    });
    attempt([&] {
      if (restate_quadratics(formulation, true)) propagate();
    });
    const auto attempt_each = [&](std::initializer_list<void (*)(Formulation&)> steps) {
      for (const auto step : steps) attempt([&] { step(formulation); });
    };
    attempt_each({add_big_m_rows, substitute_columns});
    if (has_integers) attempt_each({restate_norms, substitute_columns, lift_norms});
    attempt_each({round_sides, round_cutoff});
    attempt(propagate);
    attempt([&] { search(formulation); });
  }

  /// Takes a step while the case is open. At a limit, leaves the case instead.
  void attempt(const std::function<void()>& step) {
    if (ledger_.is_closed()) return;
    outcome_.was_stopped = goal_.should_stop();
    outcome_.was_stopped ? ledger_.leave() : step();
  }

  void search(Formulation& formulation) {
    const double slack = 0.5 * goal_.allowed_gap(std::isfinite(goal_.bound) ? goal_.bound : 0.0);
    Search search(formulation,
                  {goal_.should_stop, goal_.node_limit, slack, [this](auto columns) { consider(columns); }});
    search.run(goal_.reached);
    outcome_.nodes = search.nodes();
    outcome_.was_stopped = search.was_stopped();
  }

  double value_of(int column, std::span<const double> columns) const {
    const int equation = ledger_.definition_of(column);
    if (equation == Ledger::none) return columns[column];
    double rest = ledger_.row(equation).lower, own = 0.0;
    for (const auto& [j, value] : ledger_.row(equation).terms)
      j == column ? own = value : rest -= value * value_of(j, columns);
    return rest / own;
  }

  /// A point that is better by no more than the tolerances can explain is no news.
  void consider(std::span<const double> columns) {
    std::vector<double> x(model_.num_variables());
    for (int j = 0; j < model_.num_variables(); ++j) x[j] = value_of(j, columns);
    const double best = x_.empty() ? goal_.bound : std::min(goal_.bound, objective_at(model_, x_));
    const auto is_news = [&] {
      const double objective = x.empty() ? infinity : objective_at(model_, x);
      return objective + 1e-5 * std::max(1.0, std::abs(objective)) < best;
    };
    const bool is_far_out = std::ranges::any_of(x, [](double value) { return std::abs(value) > 1e8; });
    if (!goal_.complete || is_far_out || !is_news()) return;  // far out, a row's tolerance hides whole units
    x = with_whole_integers(goal_.complete(with_whole_integers(std::move(x))));
    if (is_news()) outcome_.better_x = x_ = std::move(x);
  }

  void blame_plugin() {
    if (outcome_.better_x.empty()) return;
    for (const auto& [row, plugin] : goal_.plugin_cuts) {
      const double value = dot(row.terms, x_), tolerance = goal_.feasibility_tolerance;
      if (value >= row.lower - tolerance && value <= row.upper + tolerance) continue;
      const double sign = value < row.lower ? 1.0 : -1.0;
      ledger_.state_unproved(RowFact{row.terms, row.lower, row.upper}.slack(sign).times(sign),
                             "a cut of the plugin " + plugin);
      outcome_.faulty_plugin = plugin;
      return;
    }
  }

  void claim() {
    const double objective = x_.empty() ? infinity : objective_at(model_, x_);
    outcome_.bound = std::min(ledger_.proved_bound(), objective);
    outcome_.assumptions = ledger_.num_assumptions();
    if (!x_.empty()) {
      // The solver judged the point in doubles.
      out_.step("point") << 1.001 * goal_.feasibility_tolerance;
      for (const double value : x_) out_ << value;
      const double finest = 1e-6 * std::max(1.0, std::abs(objective));
      outcome_.is_optimal =
          objective - outcome_.bound <= std::max(goal_.allowed_gap(objective), goal_.reached ? 0.0 : finest);
    }
    out_.step("claim");
    if (outcome_.bound == infinity) return void(out_ << "infeasible");
    out_ << (outcome_.is_optimal ? "optimal" : "bounded") << outcome_.bound << objective;
  }

  const Model& model_;
  const Goal& goal_;
  Writer out_;
  Ledger ledger_;
  std::vector<double> x_;
  Outcome outcome_;
};

}  // namespace

Outcome write_certificate(const Model& model, const Goal& goal, const std::filesystem::path& path) {
  return Prover(model, goal, path).run();
}

}  // namespace conecut::certify
