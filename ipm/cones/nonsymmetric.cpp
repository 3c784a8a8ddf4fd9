#include "ipm/cones/nonsymmetric.hpp"

#include <algorithm>
#include <array>

#include "cones/cone_type.hpp"

namespace conecut::ipm {

const Barrier& exponential_barrier();
const Barrier& power_barrier();

namespace {

struct KindWithBarrier {
  ConeKind kind;
  const Barrier& (*barrier)();
};

constexpr std::array kinds_with_barriers{
    KindWithBarrier{ConeKind::exponential, exponential_barrier},
    KindWithBarrier{ConeKind::power, power_barrier},
};

}  // namespace

const Barrier* barrier_of(ConeKind kind) {
  const auto* found = std::ranges::find(kinds_with_barriers, kind, &KindWithBarrier::kind);
  return found != kinds_with_barriers.end() ? &found->barrier() : nullptr;
}

double parameter_of(const Problem& problem, const Cone& cone) {
  const In parameters = ConeShape::parameters_of(problem, cone);
  return parameters.empty() ? 0.0 : parameters[0];
}

namespace {

/// Nearer to the central path, the direction in which a pair misses it is rounding, and the Hessian will do.
constexpr double least_deviation = 1e-3;

/// Minus half the third derivative along u and v. On the orthant this is the product of the two.
Triple product_of(const Expansion& at, const Triple& u, const Triple& v) {
  const double bend_u = dot(at.bend, u) / 3.0, bend_v = dot(at.bend, v);
  Triple sum = bend_u * bend_v * at.lean + (bend_u * dot(at.lean, v) + bend_v * dot(at.lean, u) / 3.0) * at.bend;
  for (int k = 0; k < 4; ++k) sum = sum + at.weights[k] * dot(at.forms[k], u) * dot(at.forms[k], v) * at.forms[k];
  return sum;
}

}  // namespace

void NonsymmetricBatch::assign(int start, std::span<const Shape> shapes, LimitCheck& check) {
  shapes_.assign(shapes.begin(), shapes.end());
  start_ = start;
  degree_ = 3 * count();
  end_ = start + degree_;
  for (auto* each : {&s_, &z_}) check.resize(*each, shapes.size());
  for (auto* each : {&forward_, &inverse_}) check.resize(*each, shapes.size());
  check.resize(expansions_, shapes.size());
}

double NonsymmetricBatch::extra_work() const { return 400.0 * count(); }

void NonsymmetricBatch::share_largest(Out sizes) const {
  for (int k = 0; k < count(); ++k) write(std::ranges::max(read(sizes, k)) * triple(1.0, 1.0, 1.0), k, sizes);
}

void NonsymmetricBatch::add_unit(Space /*space*/, double amount, Out v) const {
  for (int k = 0; k < count(); ++k) write(read(v, k) + amount * unit(k), k, v);
}

double NonsymmetricBatch::depth_outside(Space space, int cone, const Triple& v) const {
  constexpr int bisections = 6;
  const Triple centre = unit(cone);
  // The unit ball around the centre, in the barrier's norm, lies inside the cone.
  double high = 4.0 * std::sqrt(dot(v, v)), low = 1e-9 * high;
  if (is_inside(space, cone, v + low * centre)) return low;
  for (int k = 0; k < bisections; ++k) {
    const double middle = std::sqrt(low * high);
    (is_inside(space, cone, v + middle * centre) ? high : low) = middle;
  }
  return high;
}

double NonsymmetricBatch::depth_outside(In s) const {
  double depth = 0.0;
  for (int k = 0; k < count(); ++k) {
    if (!is_inside(Space::primal, k, read(s, k) + depth * unit(k)))
      depth = std::max(depth, depth_outside(Space::primal, k, read(s, k)));
  }
  return depth;
}

void NonsymmetricBatch::move_inside(Space space, Out v) const {
  for (int k = 0; k < count(); ++k) write(read(v, k) + depth_outside(space, k, read(v, k)) * unit(k), k, v);
}

// There is no frame to keep, so each moves in by as much as an eigenvalue of zero would.
void NonsymmetricBatch::centre(double mu, Out s, Out z) const {
  move_inside(Space::dual, z);
  add_unit(Space::primal, std::sqrt(mu), s);
  add_unit(Space::dual, std::sqrt(mu), z);
}

// W'W takes z to s, and the shadow of s to that of z. So the first two rows of W are s and the primal deviation from
// the central path, and those of its inverse transpose are their dual twins. Across them it is the Hessian, times mu.
bool NonsymmetricBatch::update_scaling(In s, In z, Out lambda) {
  double sum = 0.0;
  for (int k = 0; k < count(); ++k) {
    const auto [barrier, parameter] = shapes_[k];
    Expansion& at = expansions_[k];
    s_[k] = read(s, k);
    z_[k] = read(z, k);
    if (!barrier->expand(s_[k], parameter, at)) return false;
    const Triple primal = at.point, dual = at.inverse_root.times(z_[k]);
    const double product = dot(primal, dual), mu = product / 3.0;
    const auto across_dual = [&](const Triple& v) { return v - (dot(v, dual) / product) * primal; };

    Triple ds = across_dual(-mu * at.root.times(barrier->shadow(z_[k], parameter))), dz = dual - mu * primal;
    sum += ds[0];
    if (!(dot(ds, dz) > least_deviation * least_deviation * mu)) {
      ds = across_dual(triple(0.0, 1.0, 0.0));
      dz = mu * (ds - (dot(ds, primal) / 3.0) * primal);
    }
    const double size = std::sqrt(product), per_size = 1.0 / size, per_deviation = 1.0 / std::sqrt(dot(ds, dz));
    Triple dual_normal = cross(primal, ds), primal_normal = cross(dual, dz);
    dual_normal = std::sqrt(mu / dot(dual_normal, dual_normal)) * dual_normal;
    primal_normal = (1.0 / dot(primal_normal, dual_normal)) * primal_normal;

    forward_[k] = from_rows(per_size * s_[k], at.inverse_root.transposed_times(per_deviation * ds),
                            at.inverse_root.transposed_times(primal_normal));
    inverse_[k] = from_rows(per_size * z_[k], at.root.transposed_times(per_deviation * dz),
                            at.root.transposed_times(dual_normal));
    write(triple(size, 0.0, 0.0), k, lambda);
    sum += primal_normal[0] + per_deviation;
  }
  // A point on or past the boundary leaves an infinity or a NaN.
  return std::isfinite(sum);
}

void NonsymmetricBatch::scale(Power power, In x, Out y) const {
  vectorized([&, matrices = std::span(power == Power::forward ? forward_ : inverse_)] {
    for (int k = 0; k < count(); ++k) write(matrices[k].times(read(x, k)), k, y);
  });
}

void NonsymmetricBatch::scale_transposed(Power power, In x, Out y) const {
  vectorized([&, matrices = std::span(power == Power::forward ? forward_ : inverse_)] {
    for (int k = 0; k < count(); ++k) write(matrices[k].transposed_times(read(x, k)), k, y);
  });
}

// Unscaled, the target is  -z - mu F'(s) + F'''(s)[ds, F''(s)^-1 dz] / 2.
void NonsymmetricBatch::corrector_target(In lambda, In ds, In dz, double mu, Out target) const {
  for (int k = 0; k < count(); ++k) {
    const Expansion& at = expansions_[k];
    const Triple higher = product_of(at, at.root.times(unscaled(Space::primal, k, ds)),
                                     at.inverse_root.times(unscaled(Space::dual, k, dz)));
    write(forward_[k].times(at.root.transposed_times(mu * at.point - higher)) - read(lambda, k), k, target);
  }
}

// The third derivative stands in for the Jordan product, and two values around its mean for the eigenvalues.
void NonsymmetricBatch::centrality_target(In /*lambda*/, In s, In z, double low, double high, Out target) const {
  constexpr double spread_of_length = 1.5;
  for (int k = 0; k < count(); ++k) {
    const Expansion& at = expansions_[k];
    const Triple ps = at.root.times(unscaled(Space::primal, k, s)),
                 pz = at.inverse_root.times(unscaled(Space::dual, k, z));
    const Triple product = product_of(at, ps, pz);
    const double mean = dot(product, at.point) / 3.0;
    const Triple rest = product - mean * at.point;
    const double spread = spread_of_length * std::sqrt(dot(rest, rest));
    const ChangeIntoBox change{low, high};
    const double upper = change(mean + spread), lower = change(mean - spread);
    const Triple wanted = 0.5 * (upper + lower) * at.point + (0.5 * (upper - lower) / (spread + 1e-300)) * rest;
    write(forward_[k].times(at.root.transposed_times(wanted)), k, target);
  }
}

double NonsymmetricBatch::inverse_step(Space space, In /*lambda*/, In direction, double least) const {
  constexpr int most_halvings = 30, bisections = 9;
  double step = 1.0 / std::max(least, 1.0 / ample_step);
  for (int k = 0; k < count(); ++k) {
    const Triple &from = (space == Space::primal ? s_ : z_)[k], along = unscaled(space, k, direction);
    const auto allows = [&](double length) { return is_inside(space, k, from + length * along); };
    if (allows(step)) continue;
    int halvings = 0;
    for (step *= 0.5; !allows(step); step *= 0.5) {
      if (++halvings == most_halvings) return infinity;
    }
    for (double rest = 0.5 * step, done = 0; done < bisections; ++done, rest *= 0.5)
      step += allows(step + rest) ? rest : 0.0;
  }
  return 1.0 / step;
}

}  // namespace conecut::ipm
