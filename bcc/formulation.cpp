#include "bcc/formulation.hpp"

#include <utility>

#include "cones/norm_view.hpp"

namespace conecut::bcc {

Formulation::Formulation(const ConicForm& form, std::shared_ptr<const presolve::Rescaled> natural,
                         presolve::Result presolved, Needs needs)
    : form_(form),
      natural_(std::move(natural)),
      needs_(needs),
      presolved_(std::move(presolved)),
      variables_(form, presolved_.postsolve),
      norm_part_(norm_part_of(problem())),
      structure_(problem_for_plugins()) {}

int Formulation::cone_in_problem(int cone) const {
  for (int k = 0; norm_part_ && k <= cone; ++k) cone += static_cast<int>(!as_norm(problem().cones[k].kind));
  return cone;
}

std::optional<Problem> norm_part_of(const Problem& problem) {
  if (has_only_norms(problem)) return std::nullopt;
  Problem part{problem.cost,
               problem.cost_offset,
               problem.lower,
               problem.upper,
               problem.integer,
               problem.rows,
               problem.row_lower,
               problem.row_upper,
               {},
               {},
               {}};
  for (const auto& [kind, start, size] : problem.cones) {
    if (!as_norm(kind)) continue;
    for (int i = start; i < start + size; ++i) part.add_cone_row(problem.cone_rows[i], problem.cone_offset[i]);
    part.finish_cone(kind);
  }
  return part;
}

}  // namespace conecut::bcc
