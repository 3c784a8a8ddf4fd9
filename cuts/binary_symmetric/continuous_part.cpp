#include "cuts/binary_symmetric/continuous_part.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/norm_view.hpp"

namespace conecut::cuts::binary_symmetric {
namespace {

constexpr double least_multiplier = 1e-7;  // of the largest; a cone with a smaller one is not active
constexpr double farthest_contact = 1e3;   // in radii; a tangent beyond it has lost its digits to cancellation

Affine form_of(std::span<const Entry> terms, double constant) { return {{terms.begin(), terms.end()}, constant}; }

}  // namespace

ContinuousPart::ContinuousPart(const Problem& problem, const WeakCoupling& coupling)
    : problem_(problem), coupling_(coupling), shortfall_(problem.num_columns()), slacks_(coupling.cones.size()) {
  assume_bounds(problem.lower, problem.upper);
  for (int j = 0; j < problem.num_columns(); ++j) part_.add_column(0.0, problem.lower[j], problem.upper[j]);
  part_.add_column(0.0, 0.0, 0.0);
  const auto is_binary = [&coupling](const Entry& term) { return coupling.is_binary[term.index]; };
  for (int i = 0; i < problem.num_rows(); ++i) {
    if (std::ranges::all_of(problem.rows[i], is_binary)) continue;
    part_.add_row(problem.rows[i], problem.row_lower[i], problem.row_upper[i]);
  }
  std::vector<bool> is_coupled(problem.num_cones());
  for (const CoupledCone& cone : coupling.cones) {
    add_coupled_cone(cone);
    is_coupled[cone.index] = true;
  }
  for (int k = 0; k < problem.num_cones(); ++k) {
    if (is_coupled[k]) continue;
    const auto [kind, start, size] = problem.cones[k];
    for (int i = start; i < start + size; ++i) part_.add_cone_row(problem.cone_rows[i], problem.cone_offset[i]);
    part_.finish_cone(kind);
  }
}

void ContinuousPart::assume_bounds(std::span<const double> lower, std::span<const double> upper) {
  lower_.assign(lower.begin(), lower.end());
  upper_.assign(upper.begin(), upper.end());
}

/// 2 (h + shortfall) (1 / 2) >= ||w||^2, where h is the offset of the first row.
void ContinuousPart::add_coupled_cone(const CoupledCone& cone) {
  part_.add_cone_row(std::vector<Entry>{{shortfall_, 1.0}}, 0.0);
  part_.add_cone_row({}, 0.5);
  for (const Affine& entry : cone.continuous) {
    const Affine scaled = Affine().add(1.0 / cone.radius, entry);
    part_.add_cone_row(scaled.terms, scaled.constant);
  }
  part_.finish_cone(rotated_norm.kind());
}

Linearizations ContinuousPart::linearize(std::span<const double> x, const std::function<bool()>& should_stop,
                                         double least_slack) {
  for (int j = 0; j < problem_.num_columns(); ++j) {
    if (coupling_.is_binary[j]) part_.lower[j] = part_.upper[j] = x[j];
  }
  Linearizations result;
  for (std::size_t k = 0; k < slacks_.size(); ++k) {
    const CoupledCone& cone = coupling_.cones[k];
    slacks_[k] = Affine().add(1.0 / (cone.radius * cone.radius), cone.slack(x));
    const double slack = std::max(slacks_[k].at(x), least_slack);
    part_.cone_offset[part_.cones[k].start] = slack;
    if (slack < 0.0) result.tangents.push_back(slacks_[k]);
  }

  const ipm::Solution* solution = result.tangents.empty() ? &solve(false, should_stop) : nullptr;
  result.is_feasibility_cut = solution == nullptr || solution->status != ipm::Status::optimal;
  if (result.is_feasibility_cut) solution = &solve(true, should_stop);
  const std::span<const double> duals = solution->cone_duals;
  if (std::ssize(duals) != part_.cone_rows.size() || std::ssize(solution->row_duals) != part_.num_rows()) return result;

  const double least = least_multiplier * std::ranges::max(duals);
  for (int k = 0; k < std::ssize(slacks_); ++k) {
    const auto dual = duals.subspan(part_.cones[k].start, part_.cones[k].size);
    if (!(dual[0] > std::max(least, 0.0) && length(dual.subspan(2)) < farthest_contact * dual[0])) continue;
    const Affine plane = contact_plane(k, dual);
    result.tangents.push_back(Affine(slacks_[k]).add(-1.0, plane));
    normalize(result.tangents.back().terms);
    result.multipliers.push_back({k, dual[0]});
    result.beside_slacks.add(-dual[0], plane);
  }
  add_other_constraints(*solution, result.beside_slacks);
  add_bounds(result.beside_slacks);
  result.symmetric_cut = result.beside_slacks;
  for (const auto& [k, multiplier] : result.multipliers) result.symmetric_cut.add(multiplier, slacks_[k]);
  normalize(result.symmetric_cut.terms);
  return result;
}

const ipm::Solution& ContinuousPart::solve(bool for_feasibility, const std::function<bool()>& should_stop) {
  for (int j = 0; j < problem_.num_columns(); ++j) {
    part_.cost[j] = for_feasibility || coupling_.is_binary[j] ? 0.0 : problem_.cost[j];
  }
  part_.cost[shortfall_] = for_feasibility ? 1.0 : 0.0;
  part_.upper[shortfall_] = for_feasibility ? infinity : 0.0;
  ipm::Settings settings;
  settings.should_stop = should_stop;
  const ipm::Solution& solution = engine_.solve(part_, settings);
  work_ += solution.work;
  return solution;
}

/// 2 p'w - ||p||^2, which is at most ||w||^2 and so at most h, at the point p that the dual names.
Affine ContinuousPart::contact_plane(int k, std::span<const double> dual) const {
  const CoupledCone& cone = coupling_.cones[k];
  Affine form;
  for (std::size_t i = 0; i < cone.continuous.size(); ++i) {
    const double contact = -0.5 * dual[2 + i] / dual[0];
    form.add(2.0 * contact / cone.radius, cone.continuous[i]).constant -= contact * contact;
  }
  return form;
}

void ContinuousPart::add_other_constraints(const ipm::Point& duals, Affine& sum) const {
  for (int i = 0; i < part_.num_rows(); ++i) {
    const double side = duals.row_duals[i] > 0.0 ? part_.row_lower[i] : part_.row_upper[i];
    if (std::isfinite(side)) sum.add(duals.row_duals[i], form_of(part_.rows[i], -side));
  }
  for (std::size_t k = slacks_.size(); k < part_.cones.size(); ++k) {
    const auto [kind, start, size] = part_.cones[k];
    std::vector<double> dual(duals.cone_duals.begin() + start, duals.cone_duals.begin() + start + size);
    if (!norm_of(kind).make_extreme(dual)) continue;
    for (int i = 0; i < size; ++i) sum.add(dual[i], form_of(part_.cone_rows[start + i], part_.cone_offset[start + i]));
  }
}

/// Brings each continuous column's coefficient to its cost in the last solve, where a bound allows it.
void ContinuousPart::add_bounds(Affine& sum) const {
  std::vector<double> coefficients(problem_.num_columns());
  for (const auto& [column, value] : sum.terms) coefficients[column] += value;
  sum.terms.clear();
  for (int j = 0; j < problem_.num_columns(); ++j) {
    const double reduced_cost = part_.cost[j] - coefficients[j];
    const double bound = reduced_cost > 0.0 ? lower_[j] : upper_[j];
    if (!coupling_.is_binary[j] && std::isfinite(bound)) {
      coefficients[j] = part_.cost[j];
      sum.constant -= reduced_cost * bound;
    }
    if (coefficients[j] != 0.0) sum.terms.push_back({j, coefficients[j]});
  }
}

}  // namespace conecut::cuts::binary_symmetric
