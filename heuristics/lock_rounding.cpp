#include "heuristics/lock_rounding.hpp"

#include <algorithm>
#include <cmath>

#include "model/cone_geometry.hpp"

namespace conecut::heuristics {

void LockRounding::search(NodeView& node) {
  if (locks_.empty()) find_locks(node.problem());
  const auto is_stuck = [this](const Candidate& c) { return locks_[c.column].down && locks_[c.column].up; };
  if (std::ranges::any_of(node.fractional(), is_stuck)) return;

  std::vector<double> point(node.x().begin(), node.x().end());
  for (const Candidate& candidate : node.fractional()) {
    const Locks locks = locks_[candidate.column];
    const bool up = locks.down || (!locks.up && node.problem().cost[candidate.column] < 0.0);
    point[candidate.column] = up ? std::ceil(candidate.value) : std::floor(candidate.value);
  }
  // The continuous columns were chosen for the fractional values, so a success is worth solving for them again.
  if (node.submit(point)) node.complete(point);
}

void LockRounding::find_locks(const Problem& problem) {
  locks_.resize(problem.num_columns());
  const auto lock = [this](std::span<const Entry> terms, bool has_lower_side, bool has_upper_side) {
    for (const auto& [column, value] : terms) {
      locks_[column].down |= value > 0.0 ? has_lower_side : has_upper_side;
      locks_[column].up |= value > 0.0 ? has_upper_side : has_lower_side;
    }
  };
  for (int i = 0; i < problem.num_rows(); ++i) {
    lock(problem.rows[i], problem.row_lower[i] > -infinity, problem.row_upper[i] < infinity);
  }
  for (const Cone& cone : problem.cones) {
    const int heads = geometry_of(cone.kind).head_size();
    for (int i = 0; i < cone.size; ++i) lock(problem.cone_rows[cone.start + i], true, i >= heads);
  }
}

}  // namespace conecut::heuristics
