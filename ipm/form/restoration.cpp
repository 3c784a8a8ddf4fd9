// The way back from the standard form: the points, duals and rays of the problem that was reduced.

#include <numbers>

#include "cones/norm_view.hpp"
#include "ipm/form/reduction.hpp"

namespace conecut::ipm {

void Reduction::restore_primal(const StandardForm& form, In x, double tau, Point& solution) const {
  const bool is_ray = tau == 0.0;
  solution.x.resize(problem_->num_columns());
  for (int j = 0; j < problem_->num_columns(); ++j) {
    const int column = column_of_[j];
    if (column == fixed) {
      solution.x[j] = is_ray ? 0.0 : fixed_value_[j];
    } else {
      solution.x[j] = form.unscaled_x(column, is_ray ? x[column] : x[column] / tau);
    }
  }
  for (const Epigraph& epigraph : epigraphs_) {
    solution.x[epigraph.column] = is_ray ? -dot(problem_->cone_rows[epigraph.head], solution.x) / epigraph.slope
                                         : epigraph.least_value(*problem_, solution.x);
  }
}

void Reduction::restore_duals(const StandardForm& form, In z, double tau, Point& solution) const {
  clear_duals(solution);
  const double factor = tau == 0.0 ? 1.0 : 1.0 / tau;
  for (int i = 0; i < form.rows(); ++i) add_dual(sources_[i], form.unscaled_z(i, factor * z[i]), solution);
  for (const auto& [i, shear] : shears_) solution.cone_duals[i] += shear * solution.cone_duals[i + 1];
  for (const FlatCone& flat : flat_cones_) complete_dual(flat, tau == 0.0, solution);
  for (const Epigraph& epigraph : epigraphs_) complete_dual(epigraph, tau == 0.0, solution);
}

void Reduction::restore_conflict(Point& solution) const {
  clear_duals(solution);
  for (const Source& source : conflict_) add_dual(source, 1.0, solution);
  if (!flat_cones_.empty()) complete_dual(flat_cones_.back(), true, solution);
}

bool Reduction::find_limit_ray(int cone, Point& solution) const {
  const Cone& block = problem_->cones[cone];
  double farthest = 0.0;
  for (int i = block.start; i < block.start + block.size; ++i) {
    double size = std::abs(problem_->cone_offset[i]);
    for (const auto& [j, value] : problem_->cone_rows[i])
      size += std::abs(value) * (column_of_[j] == fixed ? std::abs(fixed_value_[j]) : proof::reach_without_solution);
    farthest = std::max(farthest, size);
  }
  Vector cut(block.size);
  if (!ConeShape(*problem_, block).separate_constants(constants_of(block), farthest, cut)) return false;
  clear_duals(solution);
  std::ranges::copy(cut, solution.cone_duals.begin() + block.start);
  return true;
}

void Reduction::clear_duals(Point& solution) const {
  solution.row_duals.assign(problem_->num_rows(), 0.0);
  solution.cone_duals.assign(problem_->cone_rows.size(), 0.0);
}

void Reduction::add_dual(const Source& source, double dual, Point& solution) const {
  switch (source.kind) {
    case Source::Kind::row:
      solution.row_duals[source.index] += source.sign * dual;
      break;
    case Source::Kind::cone_row:
      solution.cone_duals[source.index] += source.sign * dual;
      break;
    case Source::Kind::head_sum:
    case Source::Kind::head_difference: {
      const int start = problem_->cones[source.index].start;
      const double share = dual / std::numbers::sqrt2;
      solution.cone_duals[start] += share * balance(source.index);
      solution.cone_duals[start + 1] +=
          (source.kind == Source::Kind::head_sum ? share : -share) / balance(source.index);
      break;
    }
    case Source::Kind::bound:
      break;  // reduced costs come from the dual equation, so that it holds exactly
  }
}

// The head's dual pays the epigraph's cost, and the other head's puts the vector just inside the cone.
void Reduction::complete_dual(const Epigraph& epigraph, bool is_ray, Point& solution) const {
  const auto [kind, start, size] = problem_->cones[epigraph.cone];
  const Out dual = Out(solution.cone_duals).subspan(start, size), tail = dual.subspan(2);
  if (is_ray) return void(std::ranges::fill(dual, 0.0));
  const int own = epigraph.head - start;
  dual[own] = epigraph.price(*problem_);
  dual[1 - own] = (1.0 + 1e-15) * inner(tail, tail) / (2.0 * dual[own]);
}

// The entries that are filled in belong to constant rows, so only the reduced costs of fixed columns feel them.
void Reduction::complete_dual(const FlatCone& flat, bool is_ray, Point& solution) const {
  const auto [kind, start, size] = problem_->cones[flat.cone];
  const Out dual = Out(solution.cone_duals).subspan(start, size);
  if (flat.cause == FlatCone::Cause::face) {
    const Cone& cone = problem_->cones[flat.cone];
    return ConeShape(*problem_, cone).complete_dual(constants_of(cone), dual);
  }
  if (flat.cause == FlatCone::Cause::constant_tail) {
    if (norm_of(kind).is_rotated() || dual[0] == 0.0) return;
    for (int k = 1; k < size; ++k) dual[k] = -value_of(start + k);
    const double tail = length(dual.subspan(1));
    if (tail > 0.0) set_multiple(dual.subspan(1), dual[0] / tail, dual.subspan(1));
    return;
  }
  const double tail = length(dual.subspan(norm_of(kind).heads));
  if (tail == 0.0) return;
  if (!norm_of(kind).is_rotated()) {
    dual[0] = std::max(dual[0], tail);
    return;
  }
  // The dual of a rotated cone with a zero head need not be attained, but a tiny weight on the other head comes close.
  const double least_weight = is_ray ? 1e-2 / proof::reach_without_solution : 1e-9;
  const int zero = flat.cause == FlatCone::Cause::zero_first_head ? 0 : 1;
  dual[1 - zero] = std::max(dual[1 - zero], least_weight * tail);
  dual[zero] = std::max(dual[zero], tail * tail / (2.0 * dual[1 - zero]));
}

}  // namespace conecut::ipm
