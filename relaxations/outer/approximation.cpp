#include "relaxations/outer/approximation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/norm_view.hpp"
#include "relaxations/outer/lifted_polyhedron.hpp"

namespace conecut::bcc {
namespace {

constexpr double least_coefficient = 1e-9;  // relative to a cut's largest
constexpr double least_dual_share = 1e-7;   // of the largest; a cone with a smaller dual is not active

}  // namespace

OuterApproximation::OuterApproximation(const Problem& problem, const Settings& settings,
                                       std::span<const power::OrderCone> norms, const LimitCheck& check)
    : problem_(problem), check_(check) {
  check_.will_copy(problem);
  linear_ = problem;
  check_.spend(10 * problem.num_columns());
  linear_.cones.clear();
  linear_.cone_rows = {};
  linear_.cone_offset.clear();
  cones_.reserve(problem.cones.size());
  for (const Cone& cone : problem.cones) {
    if (settings.approximation == Approximation::tangents || !norms.empty()) {
      cones_.emplace_back(problem, cone, linear_, check_);
    } else {
      add_lifted_polyhedron(problem, cone, settings.polyhedron_accuracy, linear_);
    }
  }
  if (problem.num_cones() > 0) check_.will_copy(problem.rows);
  products_ = ProductCone::find_in(presolve::Structure(problem));
  for (const power::OrderCone& norm : norms) norms_.emplace_back(norm, settings, linear_);
}

void OuterApproximation::add_first_cuts(std::vector<Row>& rows) {
  for (const TangentCone& cone : cones_) cone.add_first_cuts(cuts_, check_);
  for (NormTangents& norm : norms_) norm.add_first_cuts(cuts_);
  move_cuts_to(rows);
}

void OuterApproximation::add_dual_cuts(std::span<const double> cone_duals, std::vector<Row>& rows) {
  if (cones_.empty() || std::ssize(cone_duals) < problem_.cone_rows.size()) return;
  const double least = least_dual_share * std::ranges::max(cone_duals);
  for (std::size_t k = 0; k < cones_.size(); ++k) {
    const auto dual = cone_duals.subspan(problem_.cones[k].start, problem_.cones[k].size);
    if (std::ranges::max(dual) > least && !products_[k]) cones_[k].add_dual_cuts(dual, cuts_, check_);
  }
  move_cuts_to(rows);
}

double OuterApproximation::separate(std::span<const double> x, double tolerance, std::vector<Row>& rows) {
  if (std::ssize(cones_) < problem_.num_cones()) return infinity;
  double worst = 0.0;
  for (std::size_t k = 0; k < cones_.size(); ++k) {
    worst = std::max(worst, products_[k] ? products_[k]->separate(x, tolerance, cuts_)
                                         : cones_[k].separate(x, tolerance, cuts_, check_));
  }
  for (NormTangents& norm : norms_) {
    worst = std::max(worst, norm.separate(x, tolerance, cuts_));
    work_on_norms_ += norm.take_work();
  }
  move_cuts_to(rows);
  return worst;
}

void OuterApproximation::separate_ray(std::span<const double> ray, std::vector<Row>& rows) {
  for (NormTangents& norm : norms_) norm.separate_ray(ray, cuts_);
  move_cuts_to(rows);
}

std::optional<Row> OuterApproximation::separate(const ConeBlock& cone, std::span<const double> x,
                                                double tolerance) const {
  std::vector<double> values(cone.offset);
  for (int i = 0; i < cone.rows.size(); ++i) values[i] += dot(cone.rows[i], x);
  std::vector<double> weights(values.size());
  if (!ConeShape(cone.kind).separate(values, weights)) return std::nullopt;
  Affine cut;
  for (int i = 0; i < cone.rows.size(); ++i) {
    cut.add(weights[i], {{cone.rows[i].begin(), cone.rows[i].end()}, cone.offset[i]});
  }
  if (cut.at(x) >= -tolerance * length(values)) return std::nullopt;
  return row_for(std::move(cut));
}

/// Moves tiny terms to the side where a bound allows it.
std::optional<Row> OuterApproximation::row_for(Affine form) const {
  normalize(form.terms);
  double largest = 0.0;
  for (const Entry& term : form.terms) largest = std::max(largest, std::abs(term.value));
  if (!std::isfinite(largest + form.constant) || (largest == 0.0 && form.constant >= 0.0)) return std::nullopt;
  std::erase_if(form.terms, [&](const Entry& term) {
    if (std::abs(term.value) >= least_coefficient * largest) return false;
    const double greatest = term.value * (term.value > 0.0 ? linear_.upper : linear_.lower)[term.index];
    if (!std::isfinite(greatest)) return false;
    form.constant += greatest;
    return true;
  });
  return Row{std::move(form.terms), -form.constant, infinity};
}

void OuterApproximation::move_cuts_to(std::vector<Row>& rows) {
  bool is_stopped = false;
  for (Affine& cut : cuts_) {
    if ((is_stopped = check_.must_stop_after(50 + 20 * cut.terms.size()))) break;
    if (auto row = row_for(std::move(cut))) rows.push_back(std::move(*row));
  }
  cuts_.clear();
  if (is_stopped) throw Stopped();
}

}  // namespace conecut::bcc
