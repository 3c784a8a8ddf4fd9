#include "heuristics/conic_rounding/frame_pool.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cones/norm_view.hpp"

namespace conecut::heuristics::conic_rounding {
namespace {

// Rays are about 1 long.
constexpr double same_ray = 1e-5;   // closer rays add nothing but an ill-conditioned basis
constexpr double ray_noise = 1e-8;  // what an interior-point solution leaves of a zero

bool is_same(std::span<const double> a, std::span<const double> b) {
  return std::ranges::equal(a, b, [](double p, double q) { return std::abs(p - q) <= same_ray; });
}

/// Which head of a rotated cone is a positive constant, or -1.
int constant_head(const Problem& problem, const Cone& cone) {
  if (as_norm(cone.kind) != rotated_norm) return -1;
  for (const int head : {0, 1}) {
    if (problem.cone_rows[cone.start + head].empty() && problem.cone_offset[cone.start + head] > 0.0) return head;
  }
  return -1;
}

}  // namespace

void FramePool::add(std::span<const double> x) {
  ipm::Point point;
  point.x.assign(x.begin(), x.end());
  add(point);
}

void FramePool::add(const ipm::Point& point) {
  warmstart::Frames found;
  warmstart::find_frames(warmstart::Side::primal, problem_, point, {}, found);
  for (int k = 0; k < problem_.num_cones(); ++k) {
    const Cone& cone = problem_.cones[k];
    if (!point.x.empty() && constant_head(problem_, cone) >= 0) {
      add_parabola_frame(k, point.x);
      continue;
    }
    const auto plus = found.plus.begin() + cone.start;
    const auto minus = found.minus.begin() + cone.start;
    insert(k, {{plus, plus + cone.size}, {minus, minus + cone.size}});
  }
}

/// A constant head makes the cone a convex quadratic, t >= |u|^2 / 2h. The frame of a point off that parabola depends
/// on the units of t, so the frame is taken where the parabola has the point's u.
void FramePool::add_parabola_frame(int cone, std::span<const double> x) {
  const Cone& block = problem_.cones[cone];
  const int head = constant_head(problem_, block);
  std::vector<double> plus(block.size);
  for (int i = 0; i < block.size; ++i) {
    plus[i] = problem_.cone_offset[block.start + i] + dot(problem_.cone_rows[block.start + i], x);
  }
  const double norm = length(std::span(plus).subspan(2));
  plus[1 - head] = norm * norm / (2.0 * plus[head]);
  const double scale = plus[0] + plus[1];
  for (double& entry : plus) entry /= scale;

  std::vector<double> minus = plus;
  std::swap(minus[0], minus[1]);
  for (int i = 2; i < block.size; ++i) minus[i] = -minus[i];
  insert(cone, {std::move(plus), std::move(minus)});
}

void FramePool::insert(int cone, Frame frame) {
  // A shorter tail keeps a ray in the cone.
  const int head_size = norm_of(problem_.cones[cone].kind).heads;
  for (std::vector<double>* ray : {&frame.plus, &frame.minus}) {
    if (!std::isfinite(length(*ray))) return;
    std::replace_if(
        ray->begin() + head_size, ray->end(), [](double entry) { return std::abs(entry) < ray_noise; }, 0.0);
  }
  const auto repeats = [&](const Frame& old) {
    return is_same(old.plus, frame.plus) || is_same(old.minus, frame.plus);
  };
  if (std::ranges::any_of(frames_[cone], repeats)) return;
  frames_[cone].push_back(std::move(frame));
  ++size_;
}

}  // namespace conecut::heuristics::conic_rounding
