#include "heuristics/pump/projection.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "cones/norm_view.hpp"

namespace conecut::heuristics {
namespace {

constexpr int most_tangent_rounds = 3;  // the cuts stay, so later projections make up for what one leaves
constexpr double least_tangent_violation = 1e-4;
constexpr double tight_tolerance = 1e-6;
constexpr std::int64_t pivots_per_row = 10;
constexpr std::int64_t work_per_entry = 10;

lp::Position position_of(double value, double lower, double upper) {
  const double tolerance = tight_tolerance * std::max(1.0, std::abs(value));
  if (value <= lower + tolerance) return lp::Position::at_lower;
  return value >= upper - tolerance ? lp::Position::at_upper : lp::Position::basic;
}

}  // namespace

Projection::Projection(NodeView& node, std::span<const int> integers)
    : node_(node),
      problem_(node.problem()),
      integers_(integers),
      distances_(integers.size()),
      simplex_(linear_program(), [&node] { return node.should_stop(); }) {
  const double cost_length = length(problem_.cost);
  if (cost_length > 0.0) objective_scale_ = std::sqrt(static_cast<double>(integers.size())) / cost_length;
  start_from_node();
  node.charge(simplex_.work() + work_per_entry * (problem_.rows.nonzeros() + problem_.num_columns()));
}

Problem Projection::linear_program() {
  Problem program;
  for (int j = 0; j < problem_.num_columns(); ++j) program.add_column(0.0, node_.lower()[j], node_.upper()[j]);
  program.rows = problem_.rows;
  program.row_lower = problem_.row_lower;
  program.row_upper = problem_.row_upper;
  if (const LinearRelaxation* relaxation = node_.linear_relaxation()) {
    for (int i = problem_.num_rows(); i < relaxation->num_rows(); ++i) {
      const RelaxationRow row = relaxation->row(i);
      if (row.dual != 0.0 && !row.terms.empty()) program.add_row(row.terms, row.lower, row.upper);
    }
  }
  for (std::size_t k = 0; k < integers_.size(); ++k) {
    const int j = integers_[k];
    if (program.upper[j] - program.lower[j] <= 1.0) continue;
    const int distance = program.add_column(0.0, 0.0, infinity);
    distances_[k] = {distance, program.num_rows()};
    for (const double sign : {1.0, -1.0}) {
      program.add_row(std::array{Entry{j, sign}, Entry{distance, 1.0}}, 0.0, infinity);
    }
  }
  return program;
}

/// Guesses a basis from what is tight at the node's solution.
void Projection::start_from_node() {
  std::vector<double> x(node_.x().begin(), node_.x().end());
  x.resize(simplex_.num_columns());
  std::vector<lp::Position> columns(simplex_.num_columns());
  std::vector<lp::Position> rows(simplex_.num_rows());
  for (int j = 0; j < simplex_.num_columns(); ++j)
    columns[j] = position_of(x[j], simplex_.lower()[j], simplex_.upper()[j]);
  for (int i = 0; i < simplex_.num_rows(); ++i) {
    rows[i] = position_of(dot(simplex_.row(i), x), simplex_.row_lower(i), simplex_.row_upper(i));
  }
  simplex_.set_basis(columns, rows);
}

std::span<const double> Projection::project(std::span<const double> target, double objective_weight) {
  aim_at(target, objective_weight);
  for (int round = 0; round < most_tangent_rounds; ++round) {
    if (!solve()) {
      // Too few tangents can leave the objective unbounded, which the distance never is.
      if (objective_scale_ == 0.0) return {};
      objective_scale_ = 0.0;
      aim_at(target, 0.0);
      if (!solve()) return {};
    }
    bool was_cut = false;
    for (const Cone& cone : problem_.cones) was_cut = cut_off(cone, x_) || was_cut;
    node_.charge(work_per_entry * (problem_.cone_rows.nonzeros() + problem_.num_columns()));
    if (!was_cut) break;
  }
  return x_;
}

void Projection::aim_at(std::span<const double> target, double objective_weight) {
  const auto own_cost = [&](int j) { return objective_weight * objective_scale_ * problem_.cost[j]; };
  const double distance_weight = 1.0 - objective_weight;
  for (int j = 0; j < problem_.num_columns(); ++j) simplex_.set_cost(j, own_cost(j));
  for (std::size_t k = 0; k < integers_.size(); ++k) {
    const int j = integers_[k];
    const auto [column, first_row] = distances_[k];
    if (column < 0) {
      simplex_.set_cost(j, own_cost(j) + (target[k] > simplex_.lower()[j] ? -distance_weight : distance_weight));
    } else {
      simplex_.set_cost(column, distance_weight);
      simplex_.set_row_bounds(first_row, target[k], infinity);
      simplex_.set_row_bounds(first_row + 1, -target[k], infinity);
    }
  }
}

bool Projection::solve() {
  const std::int64_t work_before = simplex_.work();
  const lp::Status status =
      simplex_.solve({.iterations = pivots_per_row * (simplex_.num_rows() + std::ssize(integers_))});
  node_.charge(simplex_.work() - work_before);
  if (status != lp::Status::optimal) return false;
  x_.assign(simplex_.x().begin(), simplex_.x().begin() + problem_.num_columns());
  return true;
}

/// Adds the cone's tangent if x is well outside.
bool Projection::cut_off(const Cone& cone, std::span<const double> x) {
  std::vector<double> v(cone.size);
  std::vector<double> weights(cone.size);
  for (int i = 0; i < cone.size; ++i)
    v[i] = dot(problem_.cone_rows[cone.start + i], x) + problem_.cone_offset[cone.start + i];
  if (!ConeShape(cone.kind).separate(v, weights)) return false;

  std::vector<Entry> terms;
  double constant = 0.0;
  for (int i = 0; i < cone.size; ++i) {
    for (const auto& [column, value] : problem_.cone_rows[cone.start + i])
      terms.push_back({column, weights[i] * value});
    constant += weights[i] * problem_.cone_offset[cone.start + i];
  }
  normalize(terms);
  if (dot(terms, x) + constant >
      -least_tangent_violation * std::max(1.0, length(std::span(v).subspan(norm_of(cone.kind).heads))))
    return false;
  simplex_.add_row(terms, -constant, infinity);
  return true;
}

}  // namespace conecut::heuristics
