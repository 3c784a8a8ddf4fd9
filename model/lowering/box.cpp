#include "model/lowering/box.hpp"

#include <algorithm>
#include <cmath>

#include "cones/cone_type.hpp"
#include "model/interval.hpp"

namespace conecut::lowering {
namespace {

constexpr double cancellation = 1e-14;  // of the terms of a sum
constexpr int max_rounds = 8;
constexpr double least_progress = 1e-3;  // of a bound, to be worth another round

class Tightening {
 public:
  explicit Tightening(const Problem& problem) : problem_(problem) {
    for (int j = 0; j < problem.num_columns(); ++j) box_.push_back({problem.lower[j], problem.upper[j]});
  }

  Box run(LimitCheck& check) {
    for (int round = 0; round < max_rounds && progress_; ++round) {
      progress_ = false;
      for (int i = 0; i < problem_.num_rows(); ++i) {
        if (check.must_stop_after(20 * problem_.rows[i].size())) return std::move(box_);
        use_side(problem_.rows[i], 1.0, problem_.row_upper[i]);
        use_side(problem_.rows[i], -1.0, -problem_.row_lower[i]);
      }
      for (const Cone& cone : problem_.cones) {
        if (check.must_stop_after(50 * cone.size)) return std::move(box_);
        use_cone(cone);
      }
    }
    return std::move(box_);
  }

 private:
  void use_cone(const Cone& cone) {
    const ConeShape shape(problem_, cone);
    if (!shape.propagates()) return;
    // The other entries count as unknown: a difference of squares would magnify the rounding of their ranges.
    allowed_.assign(cone.size, {});
    for (int k = 0; k < cone.size; ++k) {
      if (shape.monotony(k) == Monotony::rising)
        allowed_[k] = range_of(Affine::of_cone_row(problem_, cone.start + k), box_);
    }
    shape.tighten(allowed_);
    for (int k = 0, i = cone.start; k < cone.size; ++k, ++i) {
      use_side(problem_.cone_rows[i], 1.0, allowed_[k].upper - problem_.cone_offset[i]);
      use_side(problem_.cone_rows[i], -1.0, problem_.cone_offset[i] - allowed_[k].lower);
    }
  }

  // sign * row <= side
  void use_side(std::span<const Entry> row, double sign, double side) {
    if (side == infinity) return;
    const Extreme least = least_value(row, sign, [this](int j) { return box_[j]; });
    if (least.infinite_terms > 1) return;
    const double size = std::abs(side) + static_cast<double>(row.size()) * least.largest_term;
    const double slack = side - least.finite_part + cancellation * size;
    for (const auto& [column, value] : row) {
      Interval& known = box_[column];
      const double bound = implied_bound(least, slack, sign * value, end_of(known, -sign * value));
      if (std::isinf(bound)) continue;
      const double step = least_progress * std::abs(bound);
      const bool gains = sign * value > 0.0 ? bound + step < known.upper : bound - step > known.lower;
      if (!gains) continue;
      // Crossed bounds would run away. The problem is infeasible then, and any box will do.
      (sign * value > 0.0 ? known.upper : known.lower) = std::min(std::max(bound, known.lower), known.upper);
      progress_ = true;
    }
  }

  const Problem& problem_;
  Box box_;
  std::vector<Interval> allowed_;  // by entry of the current cone
  bool progress_ = true;
};

}  // namespace

Interval range_of(const Affine& affine, const Box& box) {
  return range_over(affine.terms, affine.constant, [&box](int j) { return box[j]; });
}

Box implied_bounds(const Problem& problem, LimitCheck check) { return Tightening(problem).run(check); }

}  // namespace conecut::lowering
