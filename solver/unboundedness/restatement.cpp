#include "solver/unboundedness/restatement.hpp"

#include <algorithm>
#include <vector>

#include "cones/norm_view.hpp"
#include "model/affine.hpp"

namespace conecut {
namespace {

constexpr int work_per_restated_entry = 200;

/// For each column, the equation that defines it, if its only other use is in a cone and it costs nothing; or else -1.
std::vector<int> definitions_in(const Problem& problem) {
  std::vector<int> uses(problem.num_columns()), definitions(problem.num_columns(), -1);
  for (int i = 0; i < problem.cone_rows.size(); ++i) {
    for (const Entry& term : problem.cone_rows[i]) ++uses[term.index];
  }
  for (int i = 0; i < problem.num_rows(); ++i) {
    for (const Entry& term : problem.rows[i]) {
      ++uses[term.index];
      if (problem.row_lower[i] == problem.row_upper[i]) definitions[term.index] = i;
    }
  }
  for (int j = 0; j < problem.num_columns(); ++j) {
    if (uses[j] != 2 || problem.cost[j] != 0.0 || problem.integer[j] || problem.upper[j] < infinity)
      definitions[j] = -1;
  }
  return definitions;
}

}  // namespace

std::optional<Problem> without_entry_columns(const Problem& problem, LimitCheck check) {
  std::vector<int> definitions = definitions_in(problem);
  if (std::ranges::all_of(definitions, [](int row) { return row < 0; })) return {};
  check.will_copy(problem);
  Problem plain = problem;
  plain.cones.clear();
  plain.cone_rows = {};
  plain.cone_offset.clear();
  const auto substitute = [&](Affine& entry, bool is_head) {
    const auto [j, factor] = entry.terms.front();
    const int row = definitions[j];
    const bool keeps_bound = is_head && factor > 0.0 && factor * problem.lower[j] + entry.constant <= 0.0;
    if (row < 0 || plain.row_upper[row] == infinity || (problem.lower[j] > -infinity && !keeps_bound)) return;
    const double weight = factor / std::ranges::find(problem.rows[row], j, &Entry::index)->value;
    entry = {{}, entry.constant + weight * problem.row_upper[row]};
    for (const auto& [other, value] : problem.rows[row]) {
      if (other != j) entry.terms.push_back({other, -weight * value});
    }
    plain.row_lower[row] = -infinity;
    plain.row_upper[row] = infinity;
  };
  plain.cone_parameters.clear();
  for (const Cone& cone : problem.cones) {
    const auto [kind, start, size] = cone;
    check.spend(work_per_restated_entry * size);
    for (int i = start; i < start + size; ++i) {
      Affine entry{{problem.cone_rows[i].begin(), problem.cone_rows[i].end()}, problem.cone_offset[i]};
      if (entry.terms.size() == 1) substitute(entry, ConeShape(problem, cone).monotony(i - start) == Monotony::rising);
      plain.add_cone_row(entry.terms, entry.constant);
    }
    finish_cone(plain, kind, ConeShape::parameters_of(problem, cone));
  }
  return plain;
}

Problem with_norms_alone(Problem problem) {
  const Problem all = extract_cones(problem);
  copy_cones_if(all, problem, is_norm);
  for (const Cone& cone : all.cones) {
    const ConeShape shape(all, cone);
    const auto is_head_beside_constant = [&](int k) {
      const int other = cone.start + 1 - k;
      return shape.monotony(k) == Monotony::rising && all.cone_rows[other].empty() && all.cone_offset[other] > 0.0;
    };
    if (shape.is_steep() && (is_head_beside_constant(0) || is_head_beside_constant(1))) {
      for (int i = cone.start; i < cone.start + cone.size; ++i)
        problem.add_cone_row(all.cone_rows[i], all.cone_offset[i]);
      problem.finish_cone(rotated_norm.kind());
      continue;
    }
    for (int k = 0; k < cone.size && !is_norm(cone); ++k) {
      const std::span<const Entry> terms = all.cone_rows[cone.start + k];
      if (!terms.empty())
        problem.add_row(terms, shape.locks(k, -1.0) ? 0.0 : -infinity, shape.locks(k, 1.0) ? 0.0 : infinity);
    }
  }
  return problem;
}

}  // namespace conecut
