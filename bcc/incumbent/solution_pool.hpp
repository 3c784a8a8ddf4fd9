#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "conecut/result.hpp"

namespace conecut::bcc {

/// The best points so far, by rising objective, and no two with the same integers.
class SolutionPool {
 public:
  SolutionPool(const Problem& problem, int capacity) : problem_(&problem), capacity_(capacity) {}

  const std::vector<Solution>& points() const { return points_; }
  /// Changes whenever the points do.
  int revision() const { return revision_; }
  /// A point needs a lower objective than this to enter.
  double threshold() const { return std::ssize(points_) < capacity_ ? infinity : points_.back().objective; }

  void add(Solution point) {
    const auto twin = std::ranges::find_if(points_, [&](const Solution& other) { return are_twins(point, other); });
    if (twin != points_.end()) {
      if (twin->objective <= point.objective) return;
      points_.erase(twin);
    }
    ++revision_;
    const auto place = std::ranges::upper_bound(points_, point.objective, {}, &Solution::objective);
    points_.insert(place, std::move(point));
    if (std::ssize(points_) > capacity_) points_.pop_back();
  }

 private:
  bool are_twins(const Solution& a, const Solution& b) const {
    for (std::size_t j = 0; j < a.x.size(); ++j) {
      if (problem_->integer[j] && a.x[j] != b.x[j]) return false;
    }
    return true;
  }

  const Problem* problem_;
  int capacity_;
  int revision_ = 0;
  std::vector<Solution> points_;
};

}  // namespace conecut::bcc
