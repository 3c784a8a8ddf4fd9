#include "model/epigraph.hpp"

#include <cmath>

#include "cones/norm_view.hpp"

namespace conecut {
namespace {

/// Whether the column's bounds let the head be as low as zero, and as high as it likes.
bool follows_head(const Problem& problem, Epigraph::Bounds bounds, int head, Entry own) {
  const auto [j, slope] = own;
  const double below = slope > 0.0 ? bounds.lower[j] : bounds.upper[j];
  if (std::isfinite(slope > 0.0 ? bounds.upper[j] : bounds.lower[j])) return false;
  if (std::isinf(below)) return true;
  double greatest = problem.cone_offset[head] + slope * below;
  for (const auto& [k, value] : problem.cone_rows[head]) {
    if (k != j) greatest += value * (value > 0.0 ? bounds.upper[k] : bounds.lower[k]);
  }
  return greatest <= 0.0;
}

}  // namespace

void count_uses(const Problem& problem, std::vector<int>& uses) {
  uses.assign(problem.num_columns(), 0);
  for (const SparseRows* rows : {&problem.rows, &problem.cone_rows}) {
    for (int i = 0; i < rows->size(); ++i) {
      for (const Entry& term : (*rows)[i]) ++uses[term.index];
    }
  }
}

std::vector<int> count_uses(const Problem& problem) {
  std::vector<int> uses;
  count_uses(problem, uses);
  return uses;
}

std::optional<Epigraph> Epigraph::of(const Problem& problem, Bounds bounds, int k,
                                     const std::function<bool(Entry)>& is_pressed) {
  const Cone& cone = problem.cones[k];
  const std::optional<NormView> norm = as_norm(cone.kind);
  if (!norm || cone.size == norm->heads) return std::nullopt;
  Epigraph epigraph{.cone = k, .head = cone.start};
  if (norm->is_rotated()) {
    const int constant = problem.cone_rows[cone.start].empty() ? cone.start : cone.start + 1;
    if (!problem.cone_rows[constant].empty() || problem.cone_offset[constant] <= 0.0) return std::nullopt;
    epigraph.head = constant == cone.start ? cone.start + 1 : cone.start;
    epigraph.curvature = 0.5 / problem.cone_offset[constant];
  }
  for (const Entry& term : problem.cone_rows[epigraph.head]) {
    const int j = term.index;
    if (problem.integer[j] || !is_pressed(term) || !follows_head(problem, bounds, epigraph.head, term)) continue;
    epigraph.column = j;
    epigraph.slope = term.value;
    return epigraph;
  }
  return std::nullopt;
}

std::vector<Affine> Epigraph::tail(const Problem& problem, double factor) const {
  std::vector<Affine> forms;
  for (int i = first_of_tail(problem); i < problem.cones[cone].start + problem.cones[cone].size; ++i) {
    forms.push_back(Affine::of_cone_row(problem, i).times(factor));
  }
  return forms;
}

int Epigraph::first_of_tail(const Problem& problem) const {
  return problem.cones[cone].start + norm_of(problem.cones[cone].kind).heads;
}

double Epigraph::least_value(const Problem& problem, std::span<const double> x) const {
  double squares = 0.0, rest = problem.cone_offset[head];
  for (int i = first_of_tail(problem); i < problem.cones[cone].start + problem.cones[cone].size; ++i) {
    const double entry = problem.cone_offset[i] + dot(problem.cone_rows[i], x);
    squares += entry * entry;
  }
  for (const auto& [j, value] : problem.cone_rows[head]) rest += j == column ? 0.0 : value * x[j];
  return ((curvature == 0.0 ? std::sqrt(squares) : curvature * squares) - rest) / slope;
}

std::optional<Epigraph> Epigraph::of_objective(const Problem& problem, Bounds bounds, int cone,
                                               std::span<const int> uses) {
  const auto is_priced = [&](Entry term) {
    return uses[term.index] == 1 && problem.cost[term.index] * term.value > 0.0;
  };
  return of(problem, bounds, cone, std::ref(is_priced));
}

void Epigraph::move_cost_to_head(const Problem& problem, std::span<double> cost, double& offset) const {
  for (const auto& [j, value] : problem.cone_rows[head]) cost[j] -= price(problem) * value;
  cost[column] = 0.0;
  offset -= price(problem) * problem.cone_offset[head];
}

}  // namespace conecut
