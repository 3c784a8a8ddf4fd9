#include "solver/duals/duals.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "lp/simplex.hpp"
#include "model/logic/settled.hpp"
#include "solver/duals/duals_check.hpp"
#include "solver/duals/duals_form.hpp"

namespace conecut {
namespace {

// On a curved constraint the error of a dual is up to the root of the tolerance, so the first try asks for much.
constexpr std::array engine_tolerances{1e-12, 1e-10, 1e-8};
// Of the optimum of the settled problem, which may have been moved to hold a checked point.
constexpr double settled_violation = 1e-5;

bool has_choices(const Model& model) {
  const Extensions& extensions = model.extensions();
  return model.problem().num_integers() > 0 || !extensions.sets.empty() || !extensions.semicontinuous.empty() ||
         !extensions.indicators.empty();
}

/// Solves a model with its choices settled, by one method after another until the duals pass their check.
class DualsSearch {
 public:
  /// Without a point it looks for a Farkas ray.
  DualsSearch(const Model& model, std::optional<std::vector<double>> x, Integrality integrality,
              std::function<bool()> should_stop)
      : model_(model), x_(std::move(x)), should_stop_(std::move(should_stop)) {
    if (!x_ || integrality == Integrality::relaxed) {
      settled_ = model.problem();
      return;
    }
    for (int j = 0; j < model.num_variables(); ++j) {
      if (model.problem().integer[j]) (*x_)[j] = std::round((*x_)[j]);
    }
    settled_ = settled_problem(model, *x_);
    on_ = indicators_on(model, *x_);
  }

  std::optional<Duals> optimal_duals() const {
    const std::vector<bool> none(model_.extensions().quadratic_rows.size());
    if (auto duals = optimal_duals_without(none)) return duals;
    // A row with no slope can take no share of the equation, but other constraints may do without it.
    const std::vector<bool> singular = singular_rows(model_, settled_, *x_);
    return singular == none ? std::nullopt : optimal_duals_without(singular);
  }

  // A ray has no point at which a quadratic row could have a gradient.
  std::optional<Duals> farkas_ray() const {
    std::vector<bool> curved;
    for (const QuadraticRow& row : model_.extensions().quadratic_rows) curved.push_back(!row.products.empty());
    const DualsForm form(model_, settled_, {}, curved, should_stop_);
    if (!form.is_complete()) return std::nullopt;
    Problem problem = form.problem();
    std::ranges::fill(problem.cost, 0.0);
    return solve(form, problem);
  }

 private:
  std::optional<Duals> optimal_duals_without(const std::vector<bool>& omitted) const {
    DualsForm form(model_, settled_, on_, omitted, should_stop_);
    if (!form.is_complete()) return std::nullopt;
    if (auto duals = solve(form, form.problem())) return duals;
    form.make_room_for(*x_);
    return solve(form, form.problem());
  }

  std::optional<Duals> solve(const DualsForm& form, const Problem& problem) const {
    if (problem.num_cones() == 0) {
      if (auto duals = solve_by_simplex(form, problem)) return duals;
    }
    ipm::Engine engine;
    ipm::Settings settings;
    settings.should_stop = should_stop_;
    for (const double tolerance : engine_tolerances) {
      if (should_stop_()) break;
      settings.tolerance = tolerance;
      const ipm::Solution& solution = engine.solve(problem, settings);
      if (solution.status != (x_ ? ipm::Status::optimal : ipm::Status::infeasible)) continue;
      if (auto duals = checked(form, solution)) return duals;
    }
    return std::nullopt;
  }

  std::optional<Duals> solve_by_simplex(const DualsForm& form, const Problem& problem) const {
    lp::Simplex simplex(problem, should_stop_);
    if (simplex.solve() != (x_ ? lp::Status::optimal : lp::Status::infeasible)) return std::nullopt;
    const auto copy = [](std::span<const double> values) { return std::vector(values.begin(), values.end()); };
    return checked(form, {copy(simplex.x()), copy(simplex.row_duals()), {}, {}});
  }

  std::optional<Duals> checked(const DualsForm& form, const ipm::Point& solution) const {
    if (!x_) {
      Duals ray = form.duals_of(solution, std::vector<double>(model_.num_variables()));
      return complete_farkas_ray(model_, settled_, ray) ? std::optional(std::move(ray)) : std::nullopt;
    }
    if (auto duals = checked_at(*x_, form, solution)) return duals;
    // The result's point need not be the best one for its integers.
    const auto optimum = std::span(solution.x).first(model_.num_variables());
    if (worst_violation(model_, optimum, Integrality::relaxed).amount > settled_violation) return std::nullopt;
    return checked_at(optimum, form, solution);
  }

  std::optional<Duals> checked_at(std::span<const double> x, const DualsForm& form, const ipm::Point& solution) const {
    Duals duals = form.duals_of(solution, x);
    if (!complete_optimal_duals(model_, settled_, x, duals)) return std::nullopt;
    scale(duals, model_.objective_sign());
    return duals;
  }

  const Model& model_;
  std::optional<std::vector<double>> x_;
  std::function<bool()> should_stop_;
  Problem settled_;
  std::vector<int> on_;
};

}  // namespace

std::optional<Duals> duals_for(const Model& model, const Result& result, Integrality integrality,
                               const std::function<bool()>& should_stop) {
  if (should_stop()) return std::nullopt;
  // Duals has no place for theirs.
  if (integrality == Integrality::enforced && !model.extensions().indicator_cones.empty()) return std::nullopt;
  if (result.objective) return DualsSearch(model, result.x, integrality, should_stop).optimal_duals();
  const bool is_continuous = integrality == Integrality::relaxed || !has_choices(model);
  if (result.status != Status::infeasible || !is_continuous) return std::nullopt;
  return DualsSearch(model, std::nullopt, integrality, should_stop).farkas_ray();
}

}  // namespace conecut
