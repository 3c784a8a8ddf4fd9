#include "heuristics/conic_rounding/problems.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "cones/norm_view.hpp"
#include "model/affine.hpp"

namespace conecut::heuristics::conic_rounding {
namespace {

constexpr double negligible_coefficient = 1e-9;  // of the largest in its row

/// The product of `weights` with the cone's vector.
Affine product(const Problem& problem, const Cone& cone, std::span<const double> weights) {
  Affine sum;
  for (int i = 0; i < cone.size; ++i) {
    if (weights[i] == 0.0) continue;
    for (const auto& [j, value] : problem.cone_rows[cone.start + i]) sum.terms.push_back({j, weights[i] * value});
    sum.constant += weights[i] * problem.cone_offset[cone.start + i];
  }
  normalize(sum.terms);
  return sum;
}

Problem without_cones(Problem problem) {
  problem.cone_rows = {};
  problem.cone_offset.clear();
  problem.cones.clear();
  return problem;
}

/// The rays of the cone's frames, and the heads' axes. Along those a quadratic's epigraph is unbounded.
std::vector<std::vector<double>> rays_of(const FramePool& pool, int k) {
  const Cone& cone = pool.problem().cones[k];
  std::vector<std::vector<double>> rays;
  for (int head = 0; head < norm_of(cone.kind).heads; ++head) rays.emplace_back(cone.size)[head] = 1.0;
  for (const Frame& frame : pool.of(k)) {
    rays.push_back(frame.plus);
    rays.push_back(frame.minus);
  }
  return rays;
}

/// Adds the row `side >= 0`. Negligible terms give way to their largest values, so that it stays valid.
void add_cleaned_row(Problem& problem, Affine side) {
  double largest = 0.0;
  for (const Entry& term : side.terms) largest = std::max(largest, std::abs(term.value));
  for (auto& [j, value] : side.terms) {
    const double most = value * (value > 0.0 ? problem.upper[j] : problem.lower[j]);
    if (std::abs(value) > negligible_coefficient * largest || !std::isfinite(most)) continue;
    side.constant += most;
    value = 0.0;
  }
  normalize(side.terms);
  if (side.terms.empty()) return;
  for (Entry& term : side.terms) term.value /= std::min(largest, 1.0);
  problem.add_row(side.terms, -side.constant / std::min(largest, 1.0), infinity);
}

}  // namespace

Problem inner_problem(const FramePool& pool) {
  const Problem& problem = pool.problem();
  Problem inner = without_cones(problem);
  for (int k = 0; k < problem.num_cones(); ++k) {
    const Cone& cone = problem.cones[k];
    const auto rays = rays_of(pool, k);
    const int first_weight = inner.num_columns();
    for (std::size_t r = 0; r < rays.size(); ++r) inner.add_column(0.0, 0.0, infinity);
    for (int i = 0; i < cone.size; ++i) {
      const auto entries = problem.cone_rows[cone.start + i];
      std::vector<Entry> terms(entries.begin(), entries.end());
      for (int r = 0; r < std::ssize(rays); ++r) {
        if (rays[r][i] != 0.0) terms.push_back({first_weight + r, -rays[r][i]});
      }
      const double side = -problem.cone_offset[cone.start + i];
      inner.add_row(terms, side, side);
    }
  }
  return inner;
}

Problem outer_problem(const FramePool& pool) {
  const Problem& problem = pool.problem();
  Problem outer = without_cones(problem);
  for (int k = 0; k < problem.num_cones(); ++k) {
    for (const auto& ray : rays_of(pool, k)) add_cleaned_row(outer, product(problem, problem.cones[k], ray));
  }
  return outer;
}

Problem penalty_problem(const FramePool& pool, double objective_weight) {
  const Problem& problem = pool.problem();
  Problem penalty = problem;
  penalty.cost_offset = 0.0;
  if (const double norm = length(problem.cost); norm > 0.0) {
    for (double& cost : penalty.cost) cost *= objective_weight / norm;
  }
  for (int k = 0; k < problem.num_cones(); ++k) {
    for (const Frame& frame : pool.of(k)) {
      std::vector<double> axis(frame.plus.size());
      std::ranges::transform(frame.plus, frame.minus, axis.begin(), std::minus());
      // The extent along the axis is the difference of two nonnegative columns, and each is paid for.
      Affine extent = product(problem, problem.cones[k], axis);
      for (const double sign : {-1.0, 1.0}) {
        extent.terms.push_back({penalty.add_column(1.0 - objective_weight, 0.0, infinity), sign});
      }
      penalty.add_row(extent.terms, -extent.constant, -extent.constant);
    }
  }
  return penalty;
}

}  // namespace conecut::heuristics::conic_rounding
