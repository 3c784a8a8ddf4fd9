#include "heuristics/conic_rounding/disaggregation.hpp"

#include <algorithm>
#include <cmath>

#include "cones/norm_view.hpp"

namespace conecut::heuristics::conic_rounding {
namespace {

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
