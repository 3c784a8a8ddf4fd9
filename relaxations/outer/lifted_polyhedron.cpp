#include "relaxations/outer/lifted_polyhedron.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "cones/norm_view.hpp"
#include "model/affine.hpp"

namespace conecut::bcc {
namespace {

double angle_after(int folds) { return std::ldexp(std::numbers::pi, -(folds + 1)); }

Affine absolute_value(const Affine& form, Problem& linear) {
  Affine bound = Affine::of_column(linear.add_column(0.0, 0.0, infinity));
  for (const double sign : {1.0, -1.0}) require_nonnegative(linear, Affine(bound).add(sign, form));
  return bound;
}

/// A form that can be as low as ||a, b||, and no lower than that times cos(angle_after(folds)). Each fold turns the
/// point by half the angle that it may still have and reflects it above the axis, which keeps its length.
Affine planar_norm(const Affine& a, const Affine& b, int folds, Problem& linear) {
  Affine along = absolute_value(a, linear);
  Affine across = absolute_value(b, linear);
  for (int fold = 1; fold <= folds; ++fold) {
    const double cosine = std::cos(angle_after(fold));
    const double sine = std::sin(angle_after(fold));
    Affine turned = Affine().add(cosine, along).add(sine, across);
    across = absolute_value(Affine().add(-sine, along).add(cosine, across), linear);
    along = std::move(turned);
  }
  require_nonnegative(linear, Affine().add(std::tan(angle_after(folds)), along).add(-1.0, across));
  Affine norm = Affine::of_column(linear.add_column(0.0, 0.0, infinity));
  require_nonnegative(linear, Affine(norm).add(-1.0, along));
  return norm;
}

}  // namespace

void add_lifted_polyhedron(const Problem& problem, const Cone& cone, double accuracy, Problem& linear) {
  Affine head = Affine::of_cone_row(problem, cone.start);
  std::vector<Affine> tower;
  for (int i = 1; i < cone.size; ++i) tower.push_back(Affine::of_cone_row(problem, cone.start + i));
  if (norm_of(cone.kind).is_rotated()) {
    for (std::size_t i = 1; i < tower.size(); ++i) tower[i] = Affine().add(std::numbers::sqrt2, tower[i]);
    Affine difference = Affine(head).add(-1.0, tower[0]);
    head.add(1.0, std::exchange(tower[0], std::move(difference)));
  }
  if (tower.size() == 1) tower[0] = absolute_value(tower[0], linear);

  // The errors of the tower's levels multiply.
  const double levels = std::ceil(std::log2(std::max(static_cast<double>(tower.size()), 2.0)));
  int folds = 1;
  while (std::pow(std::cos(angle_after(folds)), -levels) > 1.0 + accuracy) ++folds;
  while (tower.size() > 1) {
    std::vector<Affine> next;
    for (std::size_t i = 0; i < tower.size(); i += 2) {
      next.push_back(i + 1 < tower.size() ? planar_norm(tower[i], tower[i + 1], folds, linear) : tower[i]);
    }
    tower = std::move(next);
  }
  require_nonnegative(linear, tower.empty() ? head : head.add(-1.0, tower[0]));
}

}  // namespace conecut::bcc
