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

constexpr int least_long_cone = 5;
// Slopes are in units of an even share: all entries of a vector on the boundary are 1 or -1 when they are equal.
constexpr double least_slope_distance = 0.15;  // closer tangents gain under 1% of a share

/// A new column that equals `factor` times a row of the cones.
int add_entry_column(const Problem& problem, int row, double factor, Problem& outer, std::vector<double>& point) {
  const int column = outer.add_column(0.0, -infinity, infinity);
  std::vector<Entry> terms(problem.cone_rows[row].begin(), problem.cone_rows[row].end());
  if (!point.empty()) point.push_back(factor * (dot(terms, point) + problem.cone_offset[row]));
  terms.push_back({column, -1.0 / factor});
  outer.add_row(terms, -problem.cone_offset[row], -problem.cone_offset[row]);
  return column;
}

/// Where the frames put one entry, newest first, and then an even share of either sign.
std::vector<double> distinct_slopes(const std::vector<Frame>& frames, int entry, double unit) {
  std::vector<double> slopes;
  const auto consider = [&](double slope) {
    const auto is_near = [&](double old) { return std::abs(old - slope) < least_slope_distance; };
    if (!is_near(0.0) && std::ranges::none_of(slopes, is_near)) slopes.push_back(slope);
  };
  for (auto frame = frames.rbegin(); frame != frames.rend(); ++frame)
    consider(unit * frame->plus[entry] / frame->plus[0]);
  consider(1.0);
  consider(-1.0);
  return slopes;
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

void disaggregate(const FramePool& pool, Problem& outer, std::vector<double>& point) {
  const Problem& problem = pool.problem();
  for (int k = 0; k < problem.num_cones(); ++k) {
    const Cone& cone = problem.cones[k];
    if (as_norm(cone.kind) != plain_norm || cone.size < least_long_cone) continue;
    // With each entry scaled by the root of their count, the shares average at most the head.
    const double count = cone.size - 1;
    const int head = add_entry_column(problem, cone.start, 1.0, outer, point);
    std::vector<Entry> total{{head, -count}};
    for (int i = 1; i < cone.size; ++i) {
      const int entry = add_entry_column(problem, cone.start + i, std::sqrt(count), outer, point);
      const int share = outer.add_column(0.0, 0.0, infinity);
      if (!point.empty()) point.push_back(point[head] > 0.0 ? point[entry] * point[entry] / point[head] : 0.0);
      total.push_back({share, 1.0});
      for (const double slope : distinct_slopes(pool.of(k), i, std::sqrt(count))) {
        outer.add_row(std::vector<Entry>{{head, slope * slope}, {entry, -2.0 * slope}, {share, 1.0}}, 0.0, infinity);
      }
    }
    outer.add_row(total, -infinity, 0.0);
  }
}

}  // namespace conecut::heuristics::conic_rounding
