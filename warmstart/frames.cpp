#include "warmstart/frames.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include "cones/norm_view.hpp"

namespace conecut::warmstart {
namespace {

// Of the largest eigenvalue. Without strict complementarity, an iterate is only within the root of its tolerance.
constexpr double zero_eigenvalue = 1e-4;

/// Between the rotated and the quadratic cone; it is its own inverse.
void rotate(std::span<double> v) {
  const double sum = (v[0] + v[1]) / std::numbers::sqrt2;
  v[1] = (v[0] - v[1]) / std::numbers::sqrt2;
  v[0] = sum;
}

/// The vectors or the duals of all cones, as those of quadratic ones.
class Vectors {
 public:
  Vectors(const Problem& problem, std::vector<double> values) : values_(std::move(values)) {
    values_.resize(problem.cone_rows.size());
    for (const Cone& cone : problem.cones) {
      if (norm_of(cone.kind).is_rotated()) rotate(std::span(values_).subspan(cone.start, 2));
      zero_ = std::max(zero_, zero_eigenvalue * values_[cone.start]);
    }
  }

  std::span<const double> tail(const Cone& cone) const {
    return std::span(values_).subspan(cone.start + 1, cone.size - 1);
  }
  double head(const Cone& cone) const { return values_[cone.start]; }
  /// The count of eigenvalues that are not zero.
  int rank(const Cone& cone) const {
    const double norm = length(tail(cone));
    return static_cast<int>(head(cone) + norm > zero_) + static_cast<int>(head(cone) - norm > zero_);
  }

 private:
  std::vector<double> values_;
  double zero_ = 1e-6;
};

Vectors primal_vectors(const Problem& problem, std::span<const double> x) {
  std::vector<double> values(problem.cone_rows.size());
  for (int i = 0; i < problem.cone_rows.size() && !x.empty(); ++i)
    values[i] = problem.cone_offset[i] + dot(problem.cone_rows[i], x);
  return {problem, std::move(values)};
}

ConeClass class_of(int primal_rank, int dual_rank) {
  if (primal_rank > 0 && dual_rank > 0) return ConeClass::on_boundary;
  if (primal_rank == 2) return ConeClass::primal_inside;
  return dual_rank == 2 ? ConeClass::dual_inside : ConeClass::degenerate;
}

/// Writes the unit vector along `sign * tail`, unless there is none.
bool take_direction(std::span<const double> tail, double sign, std::span<double> direction) {
  const double norm = length(tail);
  if (!(norm > 0.0 && norm < infinity)) return false;
  std::ranges::transform(tail, direction.begin(), [=](double entry) { return sign * entry / norm; });
  return true;
}

/// From the direction in the tail of `plus`.
void complete_frame(ConeKind kind, std::span<double> plus, std::span<double> minus) {
  plus[0] = minus[0] = 0.5;
  for (std::size_t i = 1; i < plus.size(); ++i) {
    plus[i] *= 0.5;
    minus[i] = -plus[i];
  }
  if (as_norm(kind) != rotated_norm) return;
  for (const std::span<double> ray : {plus, minus}) {
    rotate(ray);
    norm_of(kind).make_extreme(ray);  // the smaller head has cancelled
  }
}

}  // namespace

void find_frames(Side side, const Problem& problem, const ipm::Point& optimum, const ipm::Point& earlier,
                 Frames& frames) {
  const Vectors primal = primal_vectors(problem, optimum.x);
  const Vectors dual(problem, optimum.cone_duals);
  const Vectors earlier_primal = primal_vectors(problem, earlier.x);
  frames.plus.assign(problem.cone_rows.size(), 0.0);
  frames.minus.resize(problem.cone_rows.size());
  frames.classes.clear();
  for (const Cone& cone : problem.cones) {
    const int primal_rank = primal.rank(cone);
    const int dual_rank = dual.rank(cone);
    frames.classes.push_back(class_of(primal_rank, dual_rank));
    const auto plus = std::span(frames.plus).subspan(cone.start, cone.size);
    const auto direction = plus.subspan(1);
    const bool primal_leads = primal_rank > 0 && (side == Side::primal || dual_rank == 0);
    const bool found = (primal_leads && take_direction(primal.tail(cone), 1.0, direction)) ||
                       (dual_rank > 0 && take_direction(dual.tail(cone), -1.0, direction)) ||
                       take_direction(earlier_primal.tail(cone), 1.0, direction);
    if (!found && !direction.empty()) direction[0] = 1.0;  // a point on the axis lies in every frame
    complete_frame(cone.kind, plus, std::span(frames.minus).subspan(cone.start, cone.size));
  }
}

}  // namespace conecut::warmstart
