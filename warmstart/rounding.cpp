#include "warmstart/rounding.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace conecut::warmstart {
namespace {

constexpr double cancelled = 1e-13;  // of a coefficient of a tangent, against the largest term that went into any
constexpr std::int64_t work_per_term = 6;

/// The primal side has two further columns for each cone: its Jordan values.
Problem linear_part(Side side, Problem problem) {
  for (int k = 0; side == Side::primal && k < 2 * problem.num_cones(); ++k) problem.add_column(0.0, 0.0, infinity);
  return problem;
}

}  // namespace

RoundingLp::RoundingLp(Side side, const Problem& problem, std::function<bool()> should_stop, const LimitCheck& check)
    : side_(side),
      problem_(problem),
      check_(check),
      simplex_(linear_part(side, problem), std::move(should_stop), check),
      sums_(problem.num_columns()) {}

void RoundingLp::set_frames(const Frames& frames, const Basis& basis) {
  const Basis start = basis.empty() ? this->basis() : basis;
  std::vector<int> old_rows(simplex_.num_rows() - problem_.num_rows());
  std::iota(old_rows.begin(), old_rows.end(), problem_.num_rows());
  simplex_.remove_rows(old_rows);
  for (int k = 0; k < problem_.num_cones(); ++k) {
    if (side_ == Side::primal) {
      add_ray_sums(k, frames);
    } else {
      for (const auto* rays : {&frames.plus, &frames.minus}) add_tangent(problem_.cones[k], *rays);
    }
  }
  own_work_ += work_per_term * (2 * problem_.cone_rows.nonzeros() + 10 * problem_.cone_rows.size());
  if (std::ssize(start) != simplex_.num_columns() + simplex_.num_rows()) return;
  simplex_.set_basis(std::span(start).first(simplex_.num_columns()), std::span(start).last(simplex_.num_rows()));
}

void RoundingLp::add_tangent(const Cone& cone, std::span<const double> ray) {
  terms_.clear();
  double constant = 0.0;
  double largest = 0.0;
  for (int i = cone.start; i < cone.start + cone.size; ++i) {
    constant += ray[i] * problem_.cone_offset[i];
    for (const auto& [column, value] : problem_.cone_rows[i]) {
      if (sums_[column] == 0.0) terms_.push_back({column, 0.0});
      sums_[column] += ray[i] * value;
      largest = std::max(largest, std::abs(ray[i] * value));
    }
  }
  for (Entry& term : terms_) term.value = std::exchange(sums_[term.index], 0.0);
  std::erase_if(terms_, [&](const Entry& term) { return std::abs(term.value) <= cancelled * largest; });
  normalize(terms_);
  check_.spend(200 + 20 * terms_.size());
  simplex_.add_row(terms_, -constant, infinity);
}

void RoundingLp::add_ray_sums(int cone, const Frames& frames) {
  const int first_value = problem_.num_columns() + 2 * cone;
  const auto [kind, start, size] = problem_.cones[cone];
  for (int i = start; i < start + size; ++i) {
    terms_.assign(problem_.cone_rows[i].begin(), problem_.cone_rows[i].end());
    if (std::abs(frames.plus[i]) > cancelled) terms_.push_back({first_value, -frames.plus[i]});
    if (std::abs(frames.minus[i]) > cancelled) terms_.push_back({first_value + 1, -frames.minus[i]});
    check_.spend(200 + 20 * terms_.size());
    simplex_.add_row(terms_, -problem_.cone_offset[i], -problem_.cone_offset[i]);
  }
}

lp::Status RoundingLp::solve(ipm::Bounds bounds, const lp::Limits& limits) {
  for (int j = 0; j < problem_.num_columns(); ++j) {
    if (bounds.lower[j] != simplex_.lower()[j] || bounds.upper[j] != simplex_.upper()[j]) {
      simplex_.set_bounds(j, bounds.lower[j], bounds.upper[j]);
    }
  }
  own_work_ += work_per_term * problem_.num_columns();
  return simplex_.solve(limits);
}

void RoundingLp::write_point(ipm::Point& point) const {
  point.x.assign(simplex_.x().begin(), simplex_.x().begin() + problem_.num_columns());
}

void RoundingLp::write_duals(const Frames& frames, ipm::Point& point) const {
  const auto duals = simplex_.row_duals();
  point.row_duals.assign(duals.begin(), duals.begin() + problem_.num_rows());
  point.cone_duals.resize(problem_.cone_rows.size());
  for (int k = 0; k < problem_.num_cones(); ++k) {
    const double on_plus = std::max(duals[problem_.num_rows() + 2 * k], 0.0);
    const double on_minus = std::max(duals[problem_.num_rows() + 2 * k + 1], 0.0);
    const auto [kind, start, size] = problem_.cones[k];
    for (int i = start; i < start + size; ++i)
      point.cone_duals[i] = on_plus * frames.plus[i] + on_minus * frames.minus[i];
  }
}

Basis RoundingLp::basis() const {
  Basis positions(simplex_.num_columns() + simplex_.num_rows());
  for (int j = 0; j < simplex_.num_columns(); ++j) positions[j] = simplex_.column_position(j);
  for (int i = 0; i < simplex_.num_rows(); ++i) positions[simplex_.num_columns() + i] = simplex_.row_position(i);
  return positions;
}

}  // namespace conecut::warmstart
