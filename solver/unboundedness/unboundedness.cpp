#include "solver/unboundedness/unboundedness.hpp"

#include <algorithm>
#include <cmath>

#include "model/logic/blocks.hpp"
#include "presolve/lattice/reformulation.hpp"
#include "presolve/units.hpp"
#include "solver/unboundedness/recession.hpp"

namespace conecut {
namespace {

constexpr std::int64_t small_work = 2'000'000, great_work = 2'000'000'000;
/// A continuous solve always ends, so a large one need not wait for this.
constexpr int most_nonzeros_without_integers = 2000;
constexpr std::int64_t nodes_for_a_point = 1000;
constexpr double wanted_margin = 1e-3;  // of a unit step in each column of a form, or of its range if that is less

/// In natural units, where the tolerance means what it should.
SubproblemResult natural_point_of(const Problem& problem, const SolveSubproblem& solve) {
  const std::optional<presolve::Rescaled> natural = presolve::in_natural_units(problem);
  SubproblemResult found = solve(natural ? natural->problem : problem, {.nodes = nodes_for_a_point});
  if (natural && !found.x.empty()) found.x = natural->postsolve.restore(found.x);
  return found;
}

/// It is empty if none was found, and absent if none exists.
std::optional<std::vector<double>> point_of(const Problem& problem, const presolve::Settings& settings,
                                            const SolveSubproblem& solve) {
  const std::optional<presolve::Result> lattice = presolve::lattice::reformulate(problem, settings);
  if (lattice && lattice->infeasible) return std::nullopt;
  const SubproblemResult found = natural_point_of(lattice ? lattice->problem : problem, solve);
  if (found.x.empty() && found.finished) return std::nullopt;
  return lattice && !found.x.empty() ? lattice->postsolve.restore(found.x) : found.x;
}

}  // namespace

std::vector<double> Unboundedness::find_point(const SolveSubproblem& solve) {
  const Problem& problem = form_.problem();
  const int nonzeros = problem.rows.nonzeros() + problem.cone_rows.nonzeros();
  // The simplex engine finds every ray of a linear problem.
  if (std::ranges::all_of(problem.cones, is_logic) ||
      (nonzeros > most_nonzeros_without_integers && problem.num_integers() == 0))
    return {};
  const std::optional<Problem> relaxation = has_logic(problem) ? std::optional(without_logic(problem)) : std::nullopt;
  const auto recession =
      find_recession(relaxation ? *relaxation : problem, {}, small_work + 100 * std::int64_t{nonzeros},
                     [this] { return limits_.should_stop(); });
  if (!recession) return {};
  is_suspect_ = true;

  Problem feasibility = problem;
  std::ranges::fill(feasibility.cost, 0.0);
  for (Affine form : recession->positive_forms) {
    for (const auto& [j, value] : form.terms)
      form.constant -= wanted_margin * std::abs(value) * std::min(1.0, problem.upper[j] - problem.lower[j]);
    if (!form.is_constant()) require_nonnegative(feasibility, std::move(form));
  }
  presolve::Settings settings;
  settings.feasibility_tolerance = tolerance_;
  settings.should_stop = [this] { return limits_.should_stop(); };
  std::optional<std::vector<double>> point = point_of(feasibility, settings, solve);
  is_likely_ = point.has_value() && !relaxation;  // logic often bounds what its relaxation does not
  std::vector<double> x = std::move(point).value_or(std::vector<double>());
  if (x.empty() && feasibility.num_rows() > problem.num_rows()) {
    // The forms may exclude each other, and fewer of them may do.
    feasibility = problem;
    std::ranges::fill(feasibility.cost, 0.0);
    x = point_of(feasibility, settings, solve).value_or(x);
  }
  if (x.empty()) return {};
  x = form_.variables_at(std::move(x));
  return form_.violation(x) <= tolerance_ && has_recession_from(x, great_work) ? x : std::vector<double>();
}

bool Unboundedness::holds_from(std::span<const double> x, bool settled) const {
  if (x.empty()) return false;
  if (has_free_improvement(form_.problem())) return true;
  return (is_suspect_ || !settled) && has_recession_from(x, great_work);
}

bool Unboundedness::has_recession_from(std::span<const double> x, std::int64_t work) const {
  const std::vector<double> columns = form_.lift({x.begin(), x.end()});
  const auto has_recession = [&](const Problem& convex) {
    return find_recession(convex, columns, work, [this] { return limits_.should_stop(); }).has_value();
  };
  const Problem& problem = form_.problem();
  return has_logic(problem) ? has_recession(with_logic_settled(problem, columns)) : has_recession(problem);
}

}  // namespace conecut
